"""Measures `claims --tex` on the paper's own source, which arXiv has.

It plants one slip at a time in a seeded sample of the digits and signs, and lists those that go
unnoticed. It fails if over a tenth do, or if a harmless rewrite of the file changes a verdict.

Usage: plant_slips.py PROGRAM PAPER.tex [COUNT [SEED]]
"""

import collections
import concurrent.futures
import json
import os
import random
import re
import subprocess
import sys

ENVIRONMENTS = r"equation|eqnarray|alignat|tabular"
MATHEMATICS = re.compile(
    rf"\\begin\{{({ENVIRONMENTS})\*?\}}.*?\\end\{{\1\*?\}}|\\\[.*?\\\]|\\\(.*?\\\)|\$.*?\$", re.S)
RELATION = re.compile(r"[=<>]|\\(leq|geq|approx)")
# The words, labels and layout within a formula.
NO_MATHEMATICS = re.compile(
    r"\\(text|label|color)\{[^}]*\}|\\begin\{\w+\*?\}(\{[^}]*\})?|(?<![\w}])\d+(:|\\colon)")
OTHER_SIGN = {"+": "-", "-": "+", "=": "<", "<": ">", ">": "<", r"\leq": r"\geq", r"\geq": r"\leq",
              r"\cdot": "+", r"\approx": "<"}
SIGN = re.compile(r"\d|[-+=<>]|\\(leq|geq|cdot|approx)(?![a-z])")

REWRITES = {
    r"\times": (r"\\cdot(?![a-z])", r"\\times "),
    r"\le and \ge": (r"\\([lg])eq(?![a-z])", r"\\\1e "),
    r"\leqslant": (r"\\([lg])eq(?![a-z])", r"\\\1eqslant "),
    "{,}": (r"(?<![\w:{])(\d{1,3})(\d{3})(?=\s*-\s*\d+\^2)|(?<=\\sqrt\{)(\d{1,3})(\d{3})(?=\})", r"\1\3{,}\2\4"),
    r"\textbf": (r"\{\\bf (\d)\}", r"\\textbf{\1}"),
    r"\mathbf": (r"\\bm(?![a-z])", r"\\mathbf "),
    r"\textcolor": (r"\{\\color\{red\}", r"\\textcolor{red}{"),
    r"\dfrac": (r"\\frac", r"\\dfrac"),
    "subscripts in braces": (r"(?<=[\da])_(\d)(?![^{}]*\})", r"_{\1}"),
    "exponents in braces": (r"\^(\d)", r"^{\1}"),
    r"\left\lfloor": (r"\\([lr])floor", lambda it: ("\\left" if it[1] == "l" else "\\right") + it[0]),
    "dollars": (r"\\[()]", "$"),
    "thin spaces": (r"(?<=\d)=(?=\d)", r"\\,=\\,"),
    "spaces between rows": (r"\\\\$", r"\\\\[2pt]"),
    "comments": (r"\\\\$", r"\\\\ % 1 = 2"),
    "rewrapped lines": (r" (?=[-+&] ?[\d\\$])", "\n"),
    "Windows line ends": (r"\n", "\r\n"),
}


def entries(text):
    ran = subprocess.run([PROGRAM, "claims", "--tex", "-", "--json"], input=text.encode(),
                         capture_output=True, env={**os.environ, "FIBSQRT_SECOND_SOLVER": "0"})
    return json.loads(ran.stdout)


def complaints(result):
    return {(it["line"], it["reason"], it.get("erratum")) for it in result["lines"]
            if it["verdict"] in ("refuted", "undecided")}


def verdicts(result):
    """What does not depend on where the lines break."""
    return ([it["verdict"] for it in result["tables"]],
            {(it["verdict"], reason, it.get("erratum"))
             for it in result["lines"] for reason in str(it["reason"]).splitlines()})


def places(paper):
    """Each digit and sign in a relation or a table. A lone number or name in a sentence is prose."""
    for part in MATHEMATICS.finditer(paper, paper.index(r"\begin{document}")):
        if part[1] is None and not RELATION.search(part[0]):
            continue
        bare = NO_MATHEMATICS.sub(lambda it: " " * len(it[0]), part[0])
        for sign in SIGN.finditer(bare):
            yield part.start() + sign.start(), sign[0]


def main(paper, count=500, seed=1):
    draws = random.Random(seed)
    every = list(places(paper))
    slips = [(at, old, OTHER_SIGN.get(old) or draws.choice("0123456789".replace(old, "")))
             for at, old in draws.sample(every, count)]
    before = entries(paper)
    verdict_at = {it["line"]: it["verdict"] for it in before["lines"]}
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        planted = pool.map(entries, (paper[:at] + new + " " * (len(old) > 1) + paper[at + len(old):]
                                     for at, old, new in slips))
        rewritten = pool.map(entries, (re.sub(*it, paper, flags=re.M) for it in REWRITES.values()))
    missed = collections.Counter()
    for (at, old, new), result in sorted(zip(slips, planted), key=lambda it: it[0]):
        if complaints(result) - complaints(before):
            continue
        line = paper.count("\n", 0, at) + 1
        kind = verdict_at.get(line, "no entry")
        missed[kind] += 1
        print(f"{line}: {kind}: {paper[at - 25:at]!r} [{old} → {new}] {paper[at + len(old):at + 25]!r}")
    print(f"{count - missed.total()} of {count} slips are noticed, from {len(every)} places.",
          "The rest, by the verdict of their line:", dict(missed))
    changed = [name for name, result in zip(REWRITES, rewritten) if verdicts(result) != verdicts(before)]
    idle = [name for name, it in REWRITES.items() if re.sub(*it, paper, flags=re.M) == paper]
    print(f"Of {len(REWRITES)} rewrites, these change a verdict: {changed}, and these do nothing: {idle}")
    return 10 * missed.total() > count or bool(changed or idle)


if __name__ == "__main__":
    PROGRAM = sys.argv[1]
    with open(sys.argv[2], encoding="utf-8") as file:
        sys.exit(main(file.read(), *map(int, sys.argv[3:])))
