name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian 12 with git, which the checkout needs to leave a repository.
    container:
      image: buildpack-deps:bookworm-scm
      # The checkout belongs to the runner's user. Git trusts it for a root that sudo names so.
      env:
        SUDO_UID: 1001
    strategy:
      fail-fast: false
      matrix:
        script: [test, lint, coq, documents, shards, package, sanitize, portability]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: ci/${{ matrix.script }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ${{ matrix.script }}
          if-no-files-found: ignore
          path: |
            build/junit.xml
            build/report.html
            build/screenshots
            build/*.deb
