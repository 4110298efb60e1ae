"""Find the files of the polsphere plugin for LAMMPS, and copy out its examples."""

import argparse
import shutil
from importlib import metadata
from pathlib import Path

from polsphere import EXAMPLES, PLUGIN, POTENTIALS


def copy_examples(folder: Path) -> None:
    """Never overwrites: the user may have edited an earlier copy."""
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise SystemExit(f"polsphere: {folder} already exists. Name a new or empty folder.")
    try:
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(EXAMPLES, folder, ignore=ignore, dirs_exist_ok=True)
    except OSError as error:
        raise SystemExit(f"polsphere: cannot copy the examples to {folder}: {error}") from error
    print(f"The examples are in {folder}. Try: python {folder / 'suspension' / 'run.py'}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="polsphere", description=__doc__)
    parser.add_argument("--version", action="version", version=metadata.version("polsphere"))
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("potentials", help="print the folder of the shipped materials")
    commands.add_parser("plugin", help="print the path of the plugin")
    examples = commands.add_parser("examples", help="copy the examples to a new folder")
    examples.add_argument(
        "folder", type=Path, nargs="?", default="polsphere-examples", help="default: %(default)s"
    )
    arguments = parser.parse_args()
    if arguments.command == "examples":
        copy_examples(arguments.folder)
    else:
        print(POTENTIALS if arguments.command == "potentials" else PLUGIN)


if __name__ == "__main__":
    main()
