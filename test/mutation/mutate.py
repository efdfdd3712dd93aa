"""Makes small changes to C code, one at a time, and counts those that its unit tests catch.

A change alters an operator or a constant, negates or drops a condition, or drops a statement. One
comes from each file, the rest at random, and those of always.txt must be caught. A crash or a hang
counts as caught. There are no sanitizers.

A change does not count if it does not compile, gives the same machine code, or is in harmless.txt
with the reason why it can alter only speed or a message's words. An entry there is an error if the
tests catch it, or if its line has changed. A new seed brings about ten harmless changes that are
not listed yet, so it fails until you have judged them. Each seed's figure therefore rests on
judgements that were made with its survivors in view.

verdicts.txt in the work folder lists every verdict. --only tries again the lines that you copy
from it.
"""

import argparse
import hashlib
import shlex
import sys
from collections import Counter
from pathlib import Path

from changes import Change, changes_of
from program import Program, Unusable, Verdict

REQUIRED_PERCENT = 95


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--code", nargs="+", required=True, help="the files to change")
    parser.add_argument("--tests", nargs="+", required=True, help="the program's other files")
    parser.add_argument("--compile", required=True, help="the compiler, with its options")
    parser.add_argument("--work", type=Path, required=True, help="where to build")
    parser.add_argument("--harmless", type=Path, required=True, help="changes that do not count")
    parser.add_argument("--always", type=Path, required=True, help="changes that must be caught")
    parser.add_argument("--count", type=int, required=True, help="go on until so many count")
    parser.add_argument("--seed", required=True)
    parser.add_argument("--only", type=Path, help="try just the changes that this file names")
    return parser.parse_args()


def read_lines(path: Path) -> list[tuple[str, str]]:
    """Each line that is neither blank nor a comment, with its place."""
    numbered = enumerate(path.read_text().splitlines(), 1)
    return [(f"{path}:{n}", line) for n, line in numbered if line.strip() and line[0] != "#"]


def read_harmless(path: Path, changes: dict[str, Change]) -> set[str]:
    """Changes, each group of them followed by its reason on an indented line."""
    keys = set()
    unexplained = ""
    for place, line in read_lines(path):
        if line.startswith(" "):
            unexplained = ""
        elif line in changes:
            keys.add(line)
            unexplained = place
        else:
            raise Unusable(f"{place}: stale: the code no longer allows this change")
    if unexplained:
        raise Unusable(f"{unexplained}: give the reason on an indented line below")
    return keys


def read_always(path: Path) -> list[Change]:
    """Lines of the form `FILE: [OLD => NEW]`."""
    changes = []
    for place, line in read_lines(path):
        file, _, edit = line.partition(": ")
        old, _, new = edit[1:-1].partition(" => ")
        source = Path(file).read_text()
        if source.count(old) != 1:
            raise Unusable(f"{place}: stale: '{old}' must stand once in {file}")
        start = source.index(old)
        changes.append(Change(file, start, start + len(old), new, line))
    return changes


def shuffled(changes: list[Change], seed: str) -> list[Change]:
    """One from each file, then the rest. A change keeps its rank when other code is edited."""
    ranked = sorted(changes, key=lambda c: hashlib.sha256(f"{seed} {c.key}".encode()).digest())
    first_of_file = {change.path: change for change in reversed(ranked)}
    return sorted(ranked, key=lambda change: first_of_file[change.path] is not change)


class Tally:
    def __init__(self, program: Program, harmless: set[str]) -> None:
        self.program = program
        self.harmless = harmless
        self.verdicts: dict[str, Verdict] = {}
        self.counts: Counter[Verdict] = Counter()
        self.errors: list[str] = []

    def counted(self) -> int:
        return self.counts[Verdict.CAUGHT] + self.counts[Verdict.SURVIVED]

    def judge(self, change: Change) -> Verdict:
        verdict = self.program.judge(change)
        if change.key in self.harmless and verdict == Verdict.CAUGHT:
            self.errors.append(f"listed as harmless, but caught: {change.key}")
        elif change.key in self.harmless and verdict == Verdict.SURVIVED:
            verdict = Verdict.HARMLESS
        if verdict == Verdict.SURVIVED:
            print(f"survived: {change.key}", flush=True)
        self.verdicts[change.key] = verdict
        self.counts[verdict] += 1
        return verdict

    def report(self, work: Path) -> bool:
        rows = [f"{verdict.value}\t{key}\n" for key, verdict in self.verdicts.items()]
        (work / "verdicts.txt").write_text("".join(rows))
        caught, counted = self.counts[Verdict.CAUGHT], self.counted()
        print(f"{len(rows)} changes; " + ", ".join(f"{v.value}: {self.counts[v]}" for v in Verdict))
        print(f"Caught {caught} of the {counted} that count: {100 * caught / max(counted, 1):.1f} %")
        if counted == 0 or 100 * caught < REQUIRED_PERCENT * counted:
            self.errors.append(f"the tests must catch {REQUIRED_PERCENT} %")
        for error in self.errors:
            print(f"mutate: {error}", file=sys.stderr)
        return not self.errors


def mutate(arguments: argparse.Namespace) -> bool:
    changes = {c.key: c for f in arguments.code for c in changes_of(f, Path(f).read_text())}
    harmless = read_harmless(arguments.harmless, changes)
    always = read_always(arguments.always)
    chosen = shuffled(list(changes.values()), arguments.seed)
    if arguments.only:
        named = {line.split("\t")[-1] for _, line in read_lines(arguments.only)}
        chosen = [change for change in chosen if change.key in named]

    files = arguments.code + arguments.tests
    tally = Tally(Program(arguments.work, shlex.split(arguments.compile), files), harmless)
    for change in always:
        if tally.judge(change) != Verdict.CAUGHT:
            tally.errors.append(f"must always be caught: {change.key}")
    for change in chosen:
        if tally.counted() >= arguments.count + len(always):
            break
        tally.judge(change)
    return tally.report(arguments.work)


if __name__ == "__main__":
    try:
        sys.exit(0 if mutate(read_arguments()) else 1)
    except (Unusable, OSError) as failure:
        print(f"mutate: {failure}", file=sys.stderr)
        sys.exit(2)
