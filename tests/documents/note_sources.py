"""Find in the source the English sentences that the stages can put in a record's notes."""

import ast
import re
from pathlib import Path

import panelsae

PACKAGE = Path(panelsae.__file__).parent
_STAGES = ("survey", "geography", "estimation", "models")
_NOT_IN_A_RELEASE = {PACKAGE / "models/summary.py"}  # what a fit prints in a notebook
_MAKES_NOTES = re.compile(r"note|warning", re.IGNORECASE)
_OF_AN_ERROR = re.compile(
    r"problem|error$|remedy|field$|positive_numbers|^log|^_log", re.IGNORECASE
)
_RETURNS_SENTENCES = ("list[str]", "Iterator[str]", "tuple[str, ...]")


def noted_sentences():
    """Each with a $ for every value, and where it stands; also the wording put into them."""
    found = {}
    files = {file for stage in _STAGES for file in (PACKAGE / stage).rglob("*.py")}
    for file in sorted(files - _NOT_IN_A_RELEASE):
        for sentence, line in sentences_in(file.read_text()):
            found[sentence] = f"{file.relative_to(PACKAGE)}:{line}"
    return found


def sentences_in(source):
    module = ast.parse(source)
    for function in ast.walk(module):
        if isinstance(function, ast.FunctionDef) and _makes_notes(function):
            for text in _texts(function, module):
                if _skeleton(text).endswith(".") and " " in _skeleton(text):
                    yield from _with_wording(text, function, module)


def _makes_notes(function):
    names = [function.name]
    for node in ast.walk(function):
        names += [getattr(node, each, None) or "" for each in ("id", "attr", "arg")]
    returns = ast.unparse(function.returns) if function.returns else ""
    return _MAKES_NOTES.search(" ".join(names)) or any(r in returns for r in _RETURNS_SENTENCES)


def _texts(node, module):
    """The strings under a node, with the module's constants, and without errors and docstrings."""
    if isinstance(node, ast.Raise):
        return
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call) and _OF_AN_ERROR.search(ast.unparse(node.func)):
        return
    if isinstance(node, ast.Assign) and re.search("cause|remedy", ast.unparse(node.targets[0])):
        return
    if isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str):
        yield node
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        for value in _assigned(node.id, module.body):
            yield from _texts(value, module)
    else:
        for child in ast.iter_child_nodes(node):
            yield from _texts(child, module)


def _with_wording(text, function, module):
    """A sentence, and the pieces of English that its values can hold."""
    yield _skeleton(text), text.lineno
    for hole in getattr(text, "values", []):
        if isinstance(hole, ast.FormattedValue):
            for piece in _pieces(hole.value, function, module):
                if re.search("[a-z]{2} | [a-z]{2}|^[a-z]+$", _skeleton(piece)):
                    yield from _with_wording(piece, function, module)


def _pieces(node, function, module):
    if isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str):
        yield node
    elif isinstance(node, ast.IfExp | ast.BoolOp):
        for each in getattr(node, "values", None) or (node.body, node.orelse):
            yield from _pieces(each, function, module)
    elif isinstance(node, ast.Name):
        for value in _assigned(node.id, ast.walk(function)):
            yield from _pieces(value, function, module)
    elif isinstance(node, ast.Call):
        for called in module.body:
            if getattr(called, "name", None) == ast.unparse(node.func):
                for each in ast.walk(called):
                    if isinstance(each, ast.Return):
                        yield from _pieces(each.value, called, module)


def _assigned(name, nodes):
    for node in nodes:
        if isinstance(node, ast.Assign | ast.NamedExpr):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if ast.unparse(target) == name:
                yield node.value


def _skeleton(text):
    parts = getattr(text, "values", [text])
    return "".join(each.value if isinstance(each, ast.Constant) else "$" for each in parts)
