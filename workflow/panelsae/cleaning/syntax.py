"""Parse an expression. Python's parser makes the tree; nothing in it is ever run as Python."""

import ast
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal

from panelsae.errors import suggestion
from panelsae.reading.limits import DOUBLE_LIMIT, EXPRESSION_DEPTH, EXPRESSION_LENGTH

# Each function's least and greatest number of arguments.
FUNCTIONS = {
    **dict.fromkeys(("missing", "abs", "floor", "log", "sqrt"), (1, 1)),
    **dict.fromkeys(("coalesce", "min", "max", "column", "concat"), (2, 100)),
    "substr": (3, 3),
    "pad": (2, 2),
}
_TEXT_FUNCTIONS = ("substr", "concat", "pad")
_LONGEST_CODE = 1000
_OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow),
    *(ast.UAdd, ast.USub, ast.Not, ast.And, ast.Or),
)
_WORDS = ("and", "or", "not", "in", "if", "else")
_TOKEN = re.compile(
    r"""(?P<text>"[^"]*"|'[^']*')|`(?P<quoted>[^`]+)`|(?P<name>[^\W\d][\w.]*)"""
    r"|(?P<number>(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d+)?)|(?P<other>\S)"
)
_HINTS = {
    r"(?<![=!<>~])=(?!=)": "Compare with ==, <= or >=.",
    r"[&|]|[!~](?!=)": "Write and, or, not.",
    r"<>|~=": "Write != for unequal.",
    r"\^": "Write ** for a power.",
    r"\bis\b": "Write missing(x) to test for a missing value.",
}


class ExpressionError(ValueError):
    """The message is the cause, as a sentence that may be shown."""


def parse(text: str) -> ast.expr:
    """A tree of names, constants, arithmetic, comparisons, conditions and `FUNCTIONS` only."""
    if len(text) > EXPRESSION_LENGTH:
        raise ExpressionError(f"is longer than the limit of {EXPRESSION_LENGTH:,} characters.")
    text = unicodedata.normalize("NFC", text)
    names: list[str] = []
    source = " ".join(_TOKEN.sub(lambda token: _as_python(token, names), text).splitlines())
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source.strip(), mode="eval").body
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except (SyntaxError, ValueError) as error:
        raise _too_deep() if "too many nested" in str(error) else _malformed(text) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = names[int(node.id[1:])]
    _check(tree, text, 1)
    return tree


def names_in(tree: ast.expr) -> list[str]:
    """The columns and variables that the expression reads."""
    functions = [node.func for node in ast.walk(tree) if isinstance(node, ast.Call)]
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return list(dict.fromkeys(node.id for node in names if node not in functions))


def names_in_arithmetic(tree: ast.expr) -> list[str]:
    """The names whose digits reach the result: those that are not just compared or tested."""
    match tree:
        case ast.Name(name):
            return [name]
        case ast.BinOp(left, _, right) | ast.IfExp(_, left, right):
            parts = [left, right]
        case ast.UnaryOp(_, operand):
            parts = [operand]
        case ast.Call(ast.Name(function), arguments) if function.lower() != "missing":
            parts = arguments
        case _:
            parts = []
    return [name for part in parts for name in names_in_arithmetic(part)]


def with_columns_chosen(tree: ast.expr, exists: Callable[[str], object]) -> ast.expr:
    """Replace each column(a, b) by the first of them that the file has."""

    class Chooser(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.AST:
            if not (isinstance(node.func, ast.Name) and node.func.id.lower() == "column"):
                return self.generic_visit(node)
            names = [each.id for each in node.args if isinstance(each, ast.Name)]
            return ast.Name(next(filter(exists, names), names[0]))

    chosen: ast.expr = Chooser().visit(tree)
    return chosen


def _as_python(token: re.Match[str], names: list[str]) -> str:
    """Names are numbered, so that a column may be called `class` or `b5.r2`."""
    word = token[0].lower()
    if token["text"]:
        return repr(token["text"][1:-1])
    if token["number"]:
        return f"{_number(word)!r} "
    if token["other"]:
        return "?" if word in "#\\" else token[0]
    if word in _WORDS:
        return f" {word} "
    if word in ("true", "false"):
        return f" {float(word == 'true')} "
    names.append(token["quoted"] or token["name"])
    return f" _{len(names) - 1} "


def _number(word: str) -> float | int:
    """An integer where a float would lose digits."""
    number = min(float(word), 1e308)
    return int(Decimal(word)) if DOUBLE_LIMIT <= number < 1e308 else number


def _check(node: ast.expr, text: str, depth: int) -> None:
    if depth > EXPRESSION_DEPTH:
        raise _too_deep()
    for child in _children(node, text):
        _check(child, text, depth + 1)


def _children(node: ast.expr, text: str) -> Iterator[ast.expr]:
    match node:
        case ast.Name() | ast.Constant(value=float() | int()):
            pass
        case ast.BinOp(left, op, right) if isinstance(op, _OPERATORS):
            yield from (left, right)
        case ast.UnaryOp(op, operand) if isinstance(op, _OPERATORS):
            yield operand
        case ast.BoolOp(values=values):
            yield from values
        case ast.IfExp(test, body, orelse):
            yield from (test, body, orelse)
        case ast.Compare(left, [ast.In() | ast.NotIn()], [ast.List(items) | ast.Tuple(items)]):
            if not items:
                raise ExpressionError("has an empty list.")
            yield from _compared(left, items)
        case ast.Compare(left, [ast.Eq() | ast.NotEq()], [right]):
            yield from _compared(right, [left]) if is_text(left) else _compared(left, [right])
        case ast.Compare(left, ops, others):
            if any(isinstance(op, ast.In | ast.NotIn) for op in ops):
                raise ExpressionError("needs a list after `in`, as in x in [1, 2].")
            yield from (left, *others)
        case ast.Call(ast.Name(name), arguments, []):
            _check_call(name.lower(), len(arguments))
            if name.lower() == "column" and not all(isinstance(a, ast.Name) for a in arguments):
                raise ExpressionError("must give column the names of columns.")
            if name.lower() in ("substr", "pad") and not all(map(_is_position, arguments[1:])):
                raise ExpressionError(
                    f"must give {name} a code, and then whole numbers from 1 to {_LONGEST_CODE}, "
                    "as in substr(code, 1, 3) or pad(code, 5)."
                )
            yield from (a for a in arguments if name.lower() != "concat" or not is_text(a))
        case ast.Constant(value=str()):
            raise ExpressionError(
                "may use text only to compare a column, with ==, != or in, and in concat."
            )
        case _:
            raise _malformed(text)


def is_text(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def text_function(node: ast.AST) -> str | None:
    """The name of the function, if the node calls one that gives text."""
    match node:
        case ast.Call(ast.Name(name)) if name.lower() in _TEXT_FUNCTIONS:
            return name.lower()
    return None


def names_cut_as_text(tree: ast.expr) -> list[str]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call) and text_function(node))
    return [name for call in calls for name in names_in_arithmetic(call)]


def _is_position(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value in range(1, _LONGEST_CODE + 1)


def _compared(subject: ast.expr, others: list[ast.expr]) -> list[ast.expr]:
    """Text is allowed just here: opposite a name, or a function that gives text."""
    if isinstance(subject, ast.Name) or text_function(subject):
        return [subject, *(other for other in others if not is_text(other))]
    return [subject, *others]


def _check_call(name: str, count: int) -> None:
    if name not in FUNCTIONS:
        hint = suggestion(name, FUNCTIONS) or f" The functions are {', '.join(FUNCTIONS)}."
        raise ExpressionError(f"calls '{name}', which is not a function.{hint}")
    least, most = FUNCTIONS[name]
    if not least <= count <= most:
        span = f"{least} to {most}" if least < most else most
        needed = "one argument" if most == 1 else f"{span} arguments"
        raise ExpressionError(f"must give {name} {needed}.")


def _too_deep() -> ExpressionError:
    return ExpressionError(f"is nested deeper than the limit of {EXPRESSION_DEPTH} levels.")


def _malformed(text: str) -> ExpressionError:
    hints = (hint for pattern, hint in _HINTS.items() if re.search(pattern, text))
    return ExpressionError(f"is neither a column nor an expression. {next(hints, '')}".strip())
