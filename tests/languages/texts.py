"""The hard texts in texts/. The first character of a line there says what the rest is.

    + A valid text.
    - An invalid one.
    ? One that the language's own parser rejects, and that the grammar leaves to later checks.
    | The next line of the text above.
    = symbol: words     The tree of the text above has such a node, with just those words.
    % A frame for the texts below. Each stands in place of its `…`.
    @ The start symbol of the texts below.
    # A comment.

In a text, `␉`, `␌`, `␍` and `␊` stand for those control characters, and `␄` leaves out the last
line end.
"""
from dataclasses import dataclass, field
from pathlib import Path

from languages import HERE, Language
from takin import Input, Takin, nodes_of

CONTROLS = str.maketrans("␉␌␍␊", "\t\f\r\n")


@dataclass
class Text:
    input: Input
    mark: str
    frame: str
    lines: list[str]
    nodes: list[str] = field(default_factory=list)

    def content(self) -> bytes:
        text = self.frame.replace("…", "\n".join(self.lines)) + "\n"
        return text.replace("␄\n", "").translate(CONTROLS).encode()


def write_texts(language: Language, scratch: Path) -> list[Text]:
    source = HERE / "texts" / f"{language.name}.txt"
    texts: list[Text] = []
    frame, start = "…", language.starts[0]
    for number, line in enumerate(source.read_text("utf-8").split("\n"), 1):
        mark, rest = line[:1], line[2:]
        if mark in ("+", "-", "?"):
            path = scratch / f"text{number}{language.suffixes[0]}"
            texts.append(Text(Input(f"{source}:{number}", path, start), mark, frame, [rest]))
        elif mark == "|":
            texts[-1].lines.append(rest)
        elif mark == "=":
            texts[-1].nodes.append(rest)
        elif mark == "%":
            frame = rest
        elif mark == "@":
            start = rest
        elif mark not in ("#", ""):
            raise SystemExit(f"{source}:{number}: a line cannot start with {mark!r}")
    for text in texts:
        text.input.path.write_bytes(text.content())
    return texts


def faults_of_grammar(texts: list[Text], takin: Takin) -> list[str]:
    errors = takin.first_errors([text.input for text in texts])
    faults = [
        f"{text.input.name}: {errors.get(text.input, 'accepted')}"
        for text in texts if (text.mark == "-") != (text.input in errors)
    ]
    with_nodes = {text.input: text for text in texts if text.nodes and text.input not in errors}
    for each, tree in takin.trees(list(with_nodes)):
        content = with_nodes[each].content()
        nodes = {
            f"{node['symbol']}: {' '.join(content[slice(*node['span'])].decode().split())}"
            for node in nodes_of(tree)
        }
        faults += [f"{each.name}: no {node}" for node in with_nodes[each].nodes
                   if node not in nodes]
    return faults


def faults_of_marks(texts: list[Text], starts: dict[Path, list[str]]) -> list[str]:
    """`starts` has the oracle's answers."""
    return [
        f"{text.input.name}: the language's own parser does not agree with the mark"
        for text in texts if (text.mark == "+") != (text.input.start in starts[text.input.path])
    ]
