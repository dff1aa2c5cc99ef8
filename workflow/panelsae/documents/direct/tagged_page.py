"""A page of a tagged PDF, to which table cells are added beside the content that it has."""

from collections import defaultdict
from typing import Any

from panelsae.documents.direct.objects import resolved


class TaggedPage:
    """A `mark` is the number of a piece of marked content, which ties it to its element."""

    def __init__(self, pdf: Any, reference: bytes) -> None:
        page = resolved(pdf, reference)
        self._operators: list[Any] = resolved(pdf, page["Contents"]).stream
        # A piece begins with its tag and then its properties.
        self._starts = {
            each["MCID"]: at - 1
            for at, each in enumerate(self._operators)
            if isinstance(each, dict)
        }
        tree = resolved(pdf, resolved(pdf, pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"]
        self._elements: list[bytes] = tree[tree.index(page["StructParents"]) + 1]
        if len(self._elements) != len(self._starts):
            raise RuntimeError("WeasyPrint tagged a page in a way that is not known here")
        self._additions: defaultdict[int, list[str]] = defaultdict(list)

    @property
    def next_mark(self) -> int:
        return len(self._elements)

    def origin(self, mark: int) -> tuple[float, float]:
        """Where the baseline of this text begins."""
        for operator in self._operators[self._starts[mark] : self._end(mark)]:
            if isinstance(operator, bytes) and operator.endswith(b" Tm"):
                *_, x, y, _ = operator.split()
                return float(x), float(y)
        raise RuntimeError("WeasyPrint did not draw the name of a table's row")

    def put_before(self, mark: int, cell: Any, operators: str) -> None:
        self._put(self._starts[mark], cell, operators)

    def put_after(self, mark: int, cell: Any, operators: str) -> None:
        self._put(self._end(mark), cell, operators)

    def close(self) -> None:
        """From the last, so that no addition moves the place of another."""
        for at, pieces in sorted(self._additions.items(), reverse=True):
            self._operators.insert(at, "\n".join(["q", *pieces, "Q"]))

    def _put(self, at: int, cell: Any, operators: str) -> None:
        self._additions[at].append(f"/TD <</MCID {self.next_mark}>> BDC {operators} EMC")
        self._elements.append(cell.reference)

    def _end(self, mark: int) -> int:
        return self._operators.index(b"EMC", self._starts[mark]) + 1
