"""Holds the grammars in languages/ to each language's own parser. See docs/languages.md."""
import argparse
import math
import random
import re
import sys
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import python_trees
import texts
from languages import LANGUAGES, Language
from takin import Input, Takin

# Cutting the second kind of word also takes punctuation away.
WORDS = (re.compile(rb"[\w\x80-\xff]+"), re.compile(rb"\S+"))


@dataclass(frozen=True)
class Options:
    languages: list[str]
    takin: Path
    corpora: Path | None
    sample: int | None
    seed: int
    faults: int


@dataclass(frozen=True)
class Figure:
    what: str
    total: int
    wrong: int
    least_percent: int
    faults: list[str]

    @staticmethod
    def of(what: str, total: int, faults: list[str], least_percent: int = 100) -> "Figure":
        return Figure(what, total, len(faults), least_percent, faults)

    def holds(self, is_sample: bool) -> bool:
        """A sample may fall short by what chance explains: two standard deviations."""
        share = (100 - self.least_percent) / 100
        slack = 2 * math.sqrt(self.total * share * (1 - share)) if is_sample else 0
        return self.total > 0 and self.wrong <= self.total * share + slack

    def __str__(self) -> str:
        right = self.total - self.wrong
        percent = 10_000 * right // max(self.total, 1) / 100  # Rounded down: 100% means all.
        return f"{self.what}: {right:,} of {self.total:,} ({percent:.2f}%)"


@dataclass(frozen=True)
class File:
    name: str
    whole: Path
    cut: Path
    what_was_cut: str


def cut_word(text: bytes, chance: random.Random) -> tuple[bytes, str]:
    spans = [word.span() for word in chance.choice(WORDS).finditer(text)]
    begin, end = chance.choice(spans) if spans else (0, 0)
    line = text.count(b"\n", 0, begin) + 1
    return text[:begin] + text[end:], f"{text[begin:end].decode(errors='replace')!r} of line {line}"


def write_files(language: Language, options: Options, scratch: Path) -> list[File]:
    """A file's lot depends only on its name and the seed, so it outlasts changes to the others."""
    assert options.corpora
    corpus = dict(language.corpus(options.corpora))
    names = sorted(corpus, key=lambda name: zlib.crc32(f"{name} {options.seed}".encode()))
    files = []
    for number, name in enumerate(sorted(names[:options.sample])):
        text = language.convert(corpus[name]())
        cut, what = cut_word(text, random.Random(f"{name} {options.seed}"))
        suffix = language.suffixes[0]
        file = File(name, scratch / f"{number}{suffix}", scratch / f"{number}-cut{suffix}", what)
        file.whole.write_bytes(text)
        file.cut.write_bytes(cut)
        files.append(file)
    return files


def acceptance(what: str, inputs: list[Input], errors: dict[Input, str], least: int) -> Figure:
    faults = [f"{each.name}:{errors[each]}" for each in inputs if each in errors]
    return Figure.of(what, len(inputs), faults, least)


def measure(language: Language, options: Options, scratch: Path) -> list[Figure]:
    takin = Takin(options.takin.resolve(), language.grammar)
    hard = texts.write_texts(language, scratch)
    figures = [Figure.of("hard texts read as marked", len(hard),
                         texts.faults_of_grammar(hard, takin))]
    if not options.corpora:
        return figures

    files = write_files(language, options, scratch)
    starts = language.ask_oracle([text.input.path for text in hard] +
                                 [path for file in files for path in (file.whole, file.cut)])
    figures.append(Figure.of("hard texts marked as the oracle reads them", len(hard),
                             texts.faults_of_marks(hard, starts)))
    files = [file for file in files if starts[file.whole]]
    valid = [Input(file.name, file.whole, starts[file.whole][0]) for file in files]
    cut = [Input(f"{file.name} without {file.what_was_cut}", file.cut, starts[file.whole][0])
           for file in files]
    unharmed = [each for each in cut if each.start in starts[each.path]]
    broken = [each for each in cut if each.start not in starts[each.path]]
    errors = takin.first_errors(valid + cut)
    figures += [
        acceptance("valid files accepted", valid, errors, 100),
        Figure.of("files broken by a cut, rejected", len(broken),
                  [each.name for each in broken if each not in errors], 95),
        acceptance("files valid after a cut, accepted", unharmed, errors, 99),
    ]

    accepted = [each for each in valid if each not in errors]
    if takin.may_fork():
        figures.append(Figure.of("grammar passes `takin check`", 1, takin.faults_of_check()))
        tokens, forked = takin.count_tokens(accepted)
        figures.append(Figure("tokens parsed with one stack", tokens, forked, 99, []))
    if language.name == "python":
        # A text that names its own nodes is one where the trees differ.
        accepted += [text.input for text in hard if text.mark == "+" and not text.nodes]
        compared = [python_trees.compare(each, tree) for each, tree in takin.trees(accepted)]
        figures.append(Figure.of("statements and expressions placed as by ast",
                                 sum(count for count, _ in compared),
                                 [fault for _, faults in compared for fault in faults]))
    return figures


def read_options() -> Options:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", help="by default, all")
    parser.add_argument("--takin", type=Path, required=True)
    parser.add_argument("--corpora", type=Path,
                        help="has a folder for each language; without it, only the hard texts run")
    parser.add_argument("--sample", type=int, help="how many files of each corpus; by default, all")
    parser.add_argument("--seed", type=int, default=1, help="of the sample and the cuts")
    parser.add_argument("--faults", type=int, default=10, help="how many to show of each kind")
    options = Options(**vars(parser.parse_args()))
    for name in set(options.languages) - set(LANGUAGES):
        parser.error(f"{name} is none of {', '.join(LANGUAGES)}")
    return options


def main() -> int:
    options = read_options()
    sys.setrecursionlimit(20_000)  # The JSON reader recurses.
    shipped = [name for name, language in LANGUAGES.items() if language.grammar.exists()]
    all_hold = True
    for name in options.languages or shipped:
        with tempfile.TemporaryDirectory(prefix="takin-") as scratch:
            figures = measure(LANGUAGES[name], options, Path(scratch))
        print(name)
        for figure in figures:
            holds = figure.holds(options.sample is not None)
            verdict = "" if holds else f"  FAILED: it must be {figure.least_percent}%"
            print(f"  {figure}{verdict}", *figure.faults[:options.faults], sep="\n    ", flush=True)
            all_hold &= holds
    return 0 if all_hold else 1


if __name__ == "__main__":
    sys.exit(main())
