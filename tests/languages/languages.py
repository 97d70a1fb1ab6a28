"""Each language: its grammar, its corpus, and its own parser, which is the oracle."""
import io
import subprocess
import sys
import tokenize
import zipfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

HERE = Path(__file__).resolve().parent

Reader = Callable[[], bytes]


def as_utf8(python: bytes) -> bytes:
    """A Python file can name its encoding, and takin reads UTF-8."""
    try:
        encoding, _ = tokenize.detect_encoding(io.BytesIO(python).readline)
        return python if encoding.startswith("utf-8") else python.decode(encoding).encode()
    except (SyntaxError, UnicodeError):
        return python


@dataclass(frozen=True)
class Language:
    name: str
    suffixes: tuple[str, ...]
    # Reads paths, and prints a line for each: a digit for each start symbol, 1 if the file is one.
    oracle: tuple[str | Path, ...]
    starts: tuple[str, ...] = ("",)  # The empty one is the grammar's default.
    convert: Callable[[bytes], bytes] = bytes

    @property
    def grammar(self) -> Path:
        return HERE.parents[1] / "languages" / f"{self.name}.y"

    def corpus(self, corpora: Path) -> Iterator[tuple[str, Reader]]:
        """The files in this language's folder, and those in a src.zip there."""
        folder = corpora / self.name
        for path in sorted(folder.rglob("*")):
            if path.name == "src.zip":
                archive = zipfile.ZipFile(path)
                for name in archive.namelist():
                    if name.endswith(self.suffixes):
                        yield name, partial(archive.read, name)
            elif path.suffix in self.suffixes and path.is_file() and not path.is_symlink():
                yield str(path.relative_to(folder)), path.read_bytes

    def ask_oracle(self, paths: list[Path]) -> dict[Path, list[str]]:
        """For each file, the start symbols that derive it."""
        lines = subprocess.run(self.oracle, input="".join(f"{path}\n" for path in paths),
                               stdout=subprocess.PIPE, text=True, check=True).stdout.split()
        return {
            path: [start for start, digit in zip(self.starts, line, strict=True) if digit == "1"]
            for path, line in zip(paths, lines, strict=True)
        }


LANGUAGES = {
    language.name: language
    for language in (
        Language("lua", (".lua", ".nse"), ("lua5.4", HERE / "oracles/oracle.lua")),
        Language("python", (".py",), (sys.executable, HERE / "oracles/oracle.py"), convert=as_utf8),
        Language("java", (".java",),
                 ("java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
                  HERE / "oracles/Oracle.java")),
        Language("javascript", (".js", ".cjs", ".mjs"),
                 ("node", "--experimental-vm-modules", "--no-warnings",
                  HERE / "oracles/oracle.mjs"),
                 starts=("Script", "Module")),
    )
}
