"""Running takin on many files at once."""
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NotRequired, TypedDict

FILES_PER_RUN = 2000  # Their names must fit on a command line.
FORK = re.compile(rb"  fork, with (\d+) tokens? read$")


class Node(TypedDict):
    symbol: str
    span: tuple[int, int]
    label: NotRequired[str]
    children: NotRequired[list["Node"]]


@dataclass(frozen=True)
class Input:
    name: str  # For the reader.
    path: Path
    start: str


def nodes_of(root: Node) -> Iterator[Node]:
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += node.get("children", [])


@dataclass(frozen=True)
class Takin:
    executable: Path
    grammar: Path

    def first_errors(self, inputs: list[Input]) -> dict[Input, str]:
        """Those that are rejected, each with the place and the words of its first error."""
        errors: dict[Input, str] = {}
        for command, batch in self._runs(inputs, "none"):
            run = subprocess.run(command, stderr=subprocess.PIPE, text=True, errors="replace")
            by_path = {str(each.path): each for each in batch}
            found = re.findall(r"^(/[^:\n]+):(\d+:\d+: error: .*)", run.stderr, re.MULTILINE)
            # A conflict that nothing settles is a warning about the grammar.
            if run.returncode != (1 if found else 0) or f"{self.grammar}:" in run.stderr:
                raise SystemExit(f"{run.stderr[:1000]}takin gave status {run.returncode}.")
            for path, error in found:
                errors.setdefault(by_path[path], error)
        return errors

    def trees(self, inputs: list[Input]) -> Iterator[tuple[Input, Node]]:
        """Of inputs that are accepted."""
        for command, batch in self._runs(inputs, "json"):
            with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
                assert run.stdout
                yield from zip(batch, map(json.loads, run.stdout), strict=True)

    def may_fork(self) -> bool:
        return bool(re.search(r"^%(glr-parser|define parse\.ambiguity)",
                              self.grammar.read_text("utf-8"), re.MULTILINE))

    def faults_of_check(self) -> list[str]:
        """`check` fails unless each conflict is decided, or the grammar says that it may fork."""
        run = subprocess.run([self.executable, "check", self.grammar], stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, text=True)
        return [run.stdout[-1000:]] if run.returncode != 0 else []

    def count_tokens(self, inputs: list[Input]) -> tuple[int, int]:
        """Of inputs that are accepted: all their tokens, and those that were read in forks."""
        tokens = forked = left_in_fork = 0
        for command, _ in self._runs(inputs, "trace"):
            with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
                assert run.stdout
                for line in run.stdout:
                    if line.endswith(b" read\n") and (fork := FORK.search(line)):
                        left_in_fork = max(left_in_fork, int(fork[1]))
                    elif line.rpartition(b" ")[0].endswith(b"  shift"):
                        tokens += 1
                        forked += left_in_fork > 0
                        left_in_fork = max(left_in_fork - 1, 0)
        return tokens, forked

    def _runs(self, inputs: list[Input], output: str) -> Iterator[tuple[list[str], list[Input]]]:
        for start in sorted({each.start for each in inputs}):
            command = [str(self.executable), "parse", str(self.grammar), "--format", output]
            command += ["--start", start] if start else []
            alike = [each for each in inputs if each.start == start]
            for first in range(0, len(alike), FILES_PER_RUN):
                batch = alike[first:first + FILES_PER_RUN]
                yield command + [str(each.path) for each in batch], batch
