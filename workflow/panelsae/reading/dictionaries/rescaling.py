"""What a SAS, Stata or SPSS program multiplies or divides after reading it.

Some apply implied decimals in this way. Passed over, it would leave amounts 10 or 100 times off.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from panelsae.reading.dictionaries.fields import Field, refusal
from panelsae.reading.dictionaries.programs import NAME

# The ' that ends Stata's `name' opens no text.
_TEXT = r""""[^"\n]*"|(?<!\w)'[^'\n]*'"""
_TARGET = r"[\w#$@.`'&]+(?:\s*[{\[(][^=(){}\[\]]*[}\])])?"
_OPENS = r"(?:^|\b(?:then|else|otherwise)\s+|\)\s*|%)do\b|^loop\b|^select\s*(?:\(|$)|\{$"
_CLOSES = r"^%?end\b|^\}"
_PLAIN_VERBS = {"compute", "replace", "quietly", "quietly:", "qui", "qui:"}
_OBSTACLE = "is rescaled by the program, other than by a plain division by 10, 100, ..."


def with_rescaling(fields: Sequence[Field], statements: Sequence[str], file: str) -> list[Field]:
    """A plain WEIGHT = WEIGHT / 100 is applied. Any other form puts its column out of use."""
    by_name = {each.name.lower(): at for at, each in enumerate(fields)}
    fields, depth, stand_ins = list(fields), 0, set[str]()
    for given in statements:
        statement = re.sub(_TEXT, "", given).strip().lower()
        depth = max(depth - bool(re.search(_CLOSES, statement)), 0)
        stand_ins.update(_stand_ins(statement))
        for before, target, value in _rescalings(statement):
            if target in stand_ins or not re.fullmatch(NAME, target):
                raise refusal(file, f"rescales columns in a loop, as {target}, which is not run.")
            if (at := by_name.get(target)) is None:
                continue
            power = re.fullmatch(rf"[\s(]*{re.escape(target)}[\s)]*/\s*(10{{1,15}})[\s).]*", value)
            if power and not depth and set(before.split()) <= _PLAIN_VERBS:
                fields[at] = replace(fields[at], divisor=fields[at].divisor * int(power[1]))
            else:
                fields[at] = replace(fields[at], obstacle=_OBSTACLE)
        depth += bool(re.search(_OPENS, statement))
    return fields


def _stand_ins(statement: str) -> list[str]:
    """The names that stand for several columns: of SAS's arrays, and in SPSS's DO REPEAT."""
    if re.match(r"do\s+repeat\b", statement):
        return re.findall(rf"({NAME})\s*=", statement)
    return re.findall(rf"^array\s+({NAME})", statement)


def _rescalings(statement: str) -> list[tuple[str, str, str]]:
    """What comes before, the target and the value, where that is a product of the target itself."""
    found = []
    for each in re.finditer(rf"(?<![\w#$@.`'&])({_TARGET})\s*=(?!=)", statement):
        target, value = re.sub(r"\s", "", each[1]), statement[each.end() :]
        unspaced = re.sub(r"\s*([{\[(])\s*|\s+(?=[}\])])", r"\1", value)
        if re.search("[*/]", value) and re.search(rf"(?<!\w){re.escape(target)}(?!\w)", unspaced):
            found.append((statement[: each.start()], target, value))
    return found
