name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheels:
    name: ${{ matrix.package.name }} on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        package:
          - { name: polsphere, folder: . }
          - { name: polsphere-core, folder: python }
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Build, repair and try the wheel
        run: pipx run 'cibuildwheel==3.*' --config-file pyproject.toml "$FOLDER"
        env:
          FOLDER: ${{ matrix.package.folder }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.package.name }}-${{ matrix.runner }}
          path: wheelhouse/*.whl
          if-no-files-found: error
