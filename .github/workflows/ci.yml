name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

permissions:
  contents: read

env:
  FIBSQRT_STRICT: "ON"

jobs:
  # The scripts of .ci/run, and those that repeat its tests under other compilers.
  scripts:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      CCACHE_DIR: /tmp/ccache
      CCACHE_MAXSIZE: 300M
    # Debian 12 with git, which the checkout needs to leave a repository.
    container:
      image: buildpack-deps:bookworm-scm
      # The checkout belongs to the runner's user. Git trusts it for a root that sudo names so.
      env:
        SUDO_UID: 1001
    strategy:
      fail-fast: false
      matrix:
        script: [test, new-clang, lint, coq, documents, shards, package, sanitize, portability]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/cache@v5
        with:
          path: /tmp/ccache
          key: ccache-${{ matrix.script }}-${{ github.sha }}
          restore-keys: ccache-${{ matrix.script }}-
      - run: ci/setup cache clang
      - run: ci/${{ matrix.script }} ${{ matrix.script == 'test' && '-C full' || '' }}
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: ${{ matrix.script }}
          if-no-files-found: ignore
          path: |
            build/junit.xml
            build/report.html
            build/screenshots
            build/*.deb

  # The README's two commands, on the runner itself or in a bare Debian. They are a new user's, so
  # they get no cache, and a pull request does not wait for them.
  systems:
    if: github.event_name != 'pull_request'
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        commands: ["ci/verify && ci/test", ci/bare 12, ci/bare 13]
    steps:
      - uses: actions/checkout@v7
      - run: ${{ matrix.commands }}
