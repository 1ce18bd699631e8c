# shellcheck shell=bash
# Sourced by the scripts beside it. It leaves them in the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# A compiler can take 2 GB here, so the count of jobs is bounded.
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(($(nproc) < 8 ? $(nproc) : 8))}

fail() {
  echo "$0: $*" >&2
  exit 1
}

# quietly COMMAND... shows what the command printed only if it fails. Meanwhile a terminal gets the
# latest line.
quietly() {
  local log line status=0
  log=$(mktemp)
  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then
    "$@" 2>&1 | tee "$log" | while read -r line; do printf '\r\033[K%.70s' "$line" >&2; done || status=$?
    printf '\r\033[K' >&2
  else
    "$@" >"$log" 2>&1 || status=$?
  fi
  ((status == 0)) || cat "$log" >&2
  rm "$log"
  return "$status"
}

# build FOLDER TARGET [CMAKE OPTION...]. Warnings are errors only if FIBSQRT_STRICT is ON.
build() {
  local folder=$1 target=$2
  shift 2
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    echo "Building in $folder/, which takes a few minutes the first time" >&2
    # Unlike make, Ninja compiles a target while those that it needs are still being built.
    if [[ -z ${CMAKE_GENERATOR:-} ]] && command -v ninja >/dev/null; then set -- -G Ninja "$@"; fi
  fi
  quietly cmake -S . -B "$folder" -DFIBSQRT_STRICT="${FIBSQRT_STRICT:-OFF}" "$@"
  quietly cmake --build "$folder" --parallel "$jobs" --target "$target"
}

# briefly COMMAND... runs it with short sweeps and few random cases. It is for scripts whose subject
# is not the claims, which ci/test checks in full.
briefly() { FIBSQRT_SWEEP_BELOW=2^24 FIBSQRT_RUNS_BELOW=10^12 FIBSQRT_DEPTH=200 "$@"; }

# code_block FILE HEADING LANGUAGE prints the first block in that language below the heading.
code_block() {
  awk -v heading="$2" -v fence='```' -v language="$3" '
    inside && $0 == fence { exit }
    inside { print }
    $0 == heading { below = 1 }
    below && $0 == fence language { inside = 1 }
    END { exit !inside }' "$1" || fail "$1 has no $3 block below '$2'"
}

# Sets $scratch to a folder that is removed on exit.
make_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf --one-file-system "$scratch"' EXIT
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || fail "this needs root, and there is no sudo"
    sudo "$@"
  fi
}
