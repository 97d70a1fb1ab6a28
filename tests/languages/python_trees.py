"""Whether a tree of languages/python.y has ast's statements and expressions, in the same places."""
import ast
import warnings
from collections import Counter
from itertools import accumulate
from typing import Iterator

from takin import Input, Node, nodes_of

Phrase = tuple[str, int, int]  # A class of ast, and two byte offsets.

# The class that each symbol stands for. One symbol serves with and without `async`.
CLASSES = {
    symbol: name
    for name, symbols in {
        "AnnAssign": "annotated_assignment", "Assert": "assert_stmt", "Assign": "assignment",
        "AugAssign": "augmented_assignment", "Break": "break_stmt", "ClassDef": "class_def",
        "Continue": "continue_stmt", "Delete": "del_stmt", "Expr": "expression_stmt",
        "For": "for_stmt", "FunctionDef": "function_def", "Global": "global_stmt",
        "If": "if_stmt elif_stmt", "Import": "import_name", "ImportFrom": "import_from",
        "Match": "match_stmt", "Nonlocal": "nonlocal_stmt", "Pass": "pass_stmt",
        "Raise": "raise_stmt", "Return": "return_stmt", "Try": "try_stmt", "While": "while_stmt",
        "With": "with_stmt",

        "Attribute": "attribute dotted_value", "Await": "await_primary",
        "BinOp": "binary complex_number", "BoolOp": "or_test and_test", "Call": "call",
        "Compare": "comparison", "Constant": "constant strings NUMBER IMAGINARY", "Dict": "dict",
        "DictComp": "dictcomp", "GeneratorExp": "genexp", "IfExp": "conditional",
        "Lambda": "lambdef", "List": "list", "ListComp": "listcomp",
        "NamedExpr": "assignment_expression", "Set": "set", "SetComp": "setcomp", "Slice": "slice",
        "Starred": "starred starred_expression starred_target",
        "Subscript": "subscription",
        "Tuple": "tuple bare_tuple subject_tuple slices bare_target_tuple",
        "UnaryOp": "unary not_test negative_number", "Yield": "yield_expr",
        "YieldFrom": "yield_from",
    }.items() for symbol in symbols.split()
}
ALIKE = {"AsyncFor": "For", "AsyncFunctionDef": "FunctionDef", "AsyncWith": "With",
         "JoinedStr": "Constant", "TryStar": "Try"}


def phrases_of_ast(text: bytes) -> Iterator[Phrase]:
    lines = [0, 0, *accumulate(map(len, text.splitlines(keepends=True)))]
    with warnings.catch_warnings(action="ignore"):
        waiting: list[ast.AST] = [ast.parse(text.decode())]
    while waiting:
        node = waiting.pop()
        if isinstance(node, (ast.stmt, ast.expr)):
            assert node.end_lineno is not None and node.end_col_offset is not None
            name = type(node).__name__
            yield (ALIKE.get(name, name), lines[node.lineno] + node.col_offset,
                   lines[node.end_lineno] + node.end_col_offset)
        # An f-string is one token.
        if not isinstance(node, ast.JoinedStr):
            waiting += ast.iter_child_nodes(node)


def phrases_of_tree(root: Node) -> Iterator[Phrase]:
    for node in nodes_of(root):
        if node["symbol"] in CLASSES:
            yield (CLASSES[node["symbol"]], *node["span"])
        elif node["symbol"] == "NAME" and node.get("label") not in ("name", "names", "alias"):
            yield ("Name", *node["span"])


def compare(source: Input, tree: Node) -> tuple[int, list[str]]:
    """The number of phrases that either has, and those that only one has."""
    text = source.path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    theirs, ours = Counter(phrases_of_ast(text)), Counter(phrases_of_tree(tree))
    faults = []
    for owner, phrases in (("ast", theirs - ours), ("takin", ours - theirs)):
        for name, begin, end in phrases.elements():
            line = text.count(b"\n", 0, begin) + 1
            faults.append(f"{source.name}:{line}: only {owner} has {name} {text[begin:end][:60]!r}")
    return (theirs | ours).total(), faults
