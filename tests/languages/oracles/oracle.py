"""For each path on standard input, prints 1 if ast.parse takes the file, and 0 if not."""
import ast
import sys
import warnings
from pathlib import Path


def parses(path: Path) -> bool:
    try:
        ast.parse(path.read_bytes().decode("utf-8-sig"))
    except (SyntaxError, ValueError):
        return False
    return True


if sys.version_info[:2] != (3, 11):
    sys.exit("The grammar is that of Python 3.11, and this is another version.")
warnings.simplefilter("ignore")
for line in sys.stdin:
    print(int(parses(Path(line.rstrip("\n")))))
