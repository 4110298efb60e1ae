"""Find the files of the polsphere plugin for LAMMPS, copy out its examples, or tabulate a pair."""

import argparse
import shutil
import sys
from pathlib import Path

from polsphere import EXAMPLES, PLUGIN, POTENTIALS, __version__, _table_command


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
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("potentials", help="print the folder of the shipped materials")
    commands.add_parser("plugin", help="print the path of the plugin")
    examples = commands.add_parser("examples", help="copy the examples to a new folder")
    examples.add_argument(
        "folder", type=Path, nargs="?", default="polsphere-examples", help="default: %(default)s"
    )
    table = commands.add_parser(
        "table", help="tabulate the force of a pair, or of a mixture and its walls"
    )
    _table_command.add_arguments(table)
    arguments = parser.parse_args(_table_command.guard_numbers(sys.argv[1:]))
    if arguments.command == "examples":
        copy_examples(arguments.folder)
    elif arguments.command == "table":
        _table_command.run(arguments)
    elif arguments.command == "plugin" and not PLUGIN.exists():
        raise SystemExit(
            "polsphere: this install has no plugin for LAMMPS; uninstall polsphere-core, and "
            "install polsphere"
        )
    else:
        print(POTENTIALS if arguments.command == "potentials" else PLUGIN)


if __name__ == "__main__":
    main()
