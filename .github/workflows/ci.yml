name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 * * 1"

permissions:
  contents: read

jobs:
  study:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    # Debian, because Ubuntu ships Chromium only as a snap.
    container: python:${{ matrix.python }}-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: report-${{ matrix.python }}
          path: |
            results/report.html
            results/paper.pdf

  # Each week, without the lock: the newest versions that pyproject.toml allows, and the oldest.
  unlocked:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - {versions: newest, python: "3.13"}
          - {versions: oldest, python: "3.11"}
    container: python:${{ matrix.python }}-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: python -m pip install uv
      - run: make test-${{ matrix.versions }}

  # Untried: nobody has seen this job run, so its failure does not fail the build.
  other-systems:
    name: ${{ matrix.system }} (untried)
    runs-on: ${{ matrix.system }}
    continue-on-error: true
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install --requirement requirements.lock
      - run: python -m pip install --no-deps .
      - run: firstprint run
      - run: firstprint verify
