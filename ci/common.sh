# shellcheck shell=bash
# Sourced by the scripts beside it. It leaves them in the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# A compiler can take 2 GB here, so the count of jobs is bounded.
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(($(nproc) < 8 ? $(nproc) : 8))}

# build FOLDER TARGET [CMAKE OPTION...]. Its messages go to standard error.
build() {
  local folder=$1 target=$2
  shift 2
  cmake -S . -B "$folder" --log-level=WARNING "$@" >&2
  cmake --build "$folder" --parallel "$jobs" --target "$target" >&2
}

# Sets $scratch to a folder that is removed on exit.
make_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
}

fail() {
  echo "$0: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || fail "this needs root, and there is no sudo"
    sudo "$@"
  fi
}
