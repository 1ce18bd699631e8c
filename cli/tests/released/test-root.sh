#!/bin/sh
# A user's script with the command that commit 0aa0196 added. It must print test-root.txt.

try() {
  fibsqrt test-root --json "$@" 2>/dev/null
  echo "exit $?"
}

try --below 5000 -- awk '{ print int(sqrt($1)) }'
try --from 10 --below 3000 -- awk '{ r = int(sqrt($1)); print r, $1 - r * r }'
try --below 5000 --rounding up -- awk '{ print int(sqrt($1)) }'
try --below 4096 --scale 2^8 --rounding nearest -- awk '{ printf "%.0f\n", sqrt($1 * 256) }'
try --below 999 --max-over 1 --max-under 1 -- awk '{ print int(sqrt($1)) + $1 % 4 }'
try --below 999 -- awk '$1 == 743 { exit 7 } { print int(sqrt($1)) }'
try -- no-such-program
