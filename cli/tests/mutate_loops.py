#!/usr/bin/env python3
"""Changes each constant, shift, comparison and width of the loops in roots/loops.c, one at a time.

A mutant may be refuted, or be left checked. If it is proved, its twin of 16 bits must be right at
every input. Usage: mutate_loops.py FIBSQRT [STRIDE], which takes every STRIDE-th mutant.
"""

import collections
import json
import pathlib
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator

# Each loop, and its contract for a word of a given width.
CONTRACTS: dict[str, str] = {
    "moving_bit": "", "brought_down": "", "moving_bit_by_masks": "", "brought_down_by_masks": "",
    "from_clz": "", "skipping_zeros": "", "with_remainder": "", "fixed_point": "--scale 2^{half}",
    "to_nearest": "--rounding nearest", "by_squaring": "",
}
# A small sample leaves more wrong mutants for the lemmas to catch.
SETTINGS = ["FIBSQRT_PATIENCE=200ms", "FIBSQRT_DEPTH=10", "FIBSQRT_SECOND_SOLVER=0"]
CHANGES: dict[str, list[str]] = {
    "<<": [">>"], ">>": ["<<"], "<<=": [">>="], ">>=": ["<<="], "<": ["<="], "<=": ["<"],
    ">": [">="], ">=": [">"], "!=": [">"], "word": ["half", "signed_word"],
    "signed_word": ["half", "word"], "half": ["uint8_t"],
}


def mutants(source: str, name: str) -> Iterator[tuple[str, str]]:
    """Each changed source, with the line that was changed. The signature stays."""
    body = re.search(rf" {name}\(.*?\{{\n(.*?)\n\}}\n", source, re.DOTALL)
    assert body
    for token in re.finditer(r"[<>!]+=?|\w+", body[1]):
        numbers = [str(int(token[0]) + i) for i in (1, -1)] if token[0].isdigit() else []
        for new in CHANGES.get(token[0], numbers):
            start = body.start(1) + token.start()
            changed = source[:start] + new + source[start + len(token[0]):]
            yield changed, changed[changed.rfind("\n", 0, start):changed.find("\n", start)].strip()


def verdict(program: str, file: pathlib.Path, name: str, bits: int) -> str:
    contract = CONTRACTS[name].format(half=bits // 2).split()
    ran = subprocess.run(
        ["env", *SETTINGS, program, "test-root", "--source", str(file), "--function",
         name, f"--cflags=-DBITS={bits}", "--json", *contract],
        capture_output=True, text=True, check=False)
    return str(json.loads(ran.stdout)["verdict"])


def main(program: str, stride: str = "1") -> int:
    source = (pathlib.Path(__file__).parent / "roots" / "loops.c").read_text()
    every = [(name, *mutant) for name in CONTRACTS for mutant in mutants(source, name)]
    counts: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        file = pathlib.Path(folder) / "mutant.c"
        for name, changed, line in every[::int(stride)]:
            file.write_text(changed)
            outcome = verdict(program, file, name, 64)
            if outcome != "refuted":
                outcome += f", and its twin is {verdict(program, file, name, 16)}"
                print(f"{name}: {line}  {outcome}", flush=True)
            counts[outcome] += 1
    print(dict(counts))
    return int(counts["proved, and its twin is refuted"] > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
