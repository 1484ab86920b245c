r"""
The ends of the lines at the vertices of a generator, and which fields they show to be charged
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.formats.form.products import Product
from sage_quantum_magnusian.formats.reading.literals import RATIONAL
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import tracked


class End(NamedTuple):
    """The end of a line or a leg, whose ``field`` and ``momentum`` flow into the ``vertex``."""

    vertex: int
    field: str | None
    momentum: str | None


class Antifields:
    """
    What stands at the other end of the lines of each field, in all diagrams of a file.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.ends import Antifields
        sage: fields = Antifields(); fields.join(1, "E", "e"); fields.join(2, "A", "A")
        sage: fields._charged()
        {'e': 'E'}
    """

    def __init__(self) -> None:
        self._opposite: dict[str, str] = {}
        self._particles: set[str] = set()

    def join(self, line: object, field: str, anti: str, *, is_particle: bool = False) -> None:
        """
        Note the fields at the ends of a line. With ``is_particle``, the first is known to be that.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.form.ends import Antifields
            sage: fields = Antifields(); fields.join(1, "e", "E"); fields.join(2, "e", "e")
            Traceback (most recent call last):
            ...
            ValueError: the line 2 joins e to e, and another joins it to E
        """
        for a, b in ((field, anti), (anti, field)):
            if self._opposite.setdefault(a, b) != b:
                other = self._opposite[a]
                raise ValueError(
                    f"the line {line} joins {a} to {b}, and another joins it to {other}"
                )
        if is_particle:
            self._particles.add(field)

    def _charged(self) -> dict[Label, Label]:
        """
        Return each charged field with its antifield.

        Unless the file tells, ``psi`` is taken for the field beside ``Psi`` or ``psibar``.
        """
        pairs = (
            sorted(pair, key=lambda x: (x not in self._particles, len(x), x.swapcase()))
            for pair in self._opposite.items()
        )
        return {field: anti for field, anti in pairs if field != anti}


def _note_other_factors(products: list[Product], source: Source, counter: str) -> None:
    """Warn of symbols, and of functions of one number but the ``counter``, since they may be factors."""
    names = {symbol for product in products for symbol in product.symbols}
    names |= {
        f"{name}(...)"
        for product in products
        for name, arguments in product.calls
        if name != counter and re.fullmatch(rf"[-+]*{RATIONAL}", ",".join(arguments))
    }
    if names:
        listed = shortened(", ".join(sorted(names)), 200)
        source.note("factors", 0, f"the factors of the diagrams do not include {listed}")


def diagrams_of(
    products: list[Product],
    source: Source,
    read: Callable[[Product, Antifields], ParsedDiagram],
    counter: str,
) -> list[ParsedDiagram]:
    r"""
    Return what ``read`` makes of each product, with the charged fields of the whole file.

    The function ``counter`` only numbers the diagrams.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.qgraf import parse_qgraf
        sage: parse_qgraf("\nd4 = +1*vx(h(1,p));")  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: line 2, diagram d4: the line 1 has only one end; ...
    """
    antifields, found = Antifields(), []
    seconds = costs.DIAGRAM * len(products)
    for place, product in tracked(enumerate(products, 1), "reading", len(products), seconds):
        try:
            found.append(read(product, antifields))
        except ValueError as error:
            name = place if product.number is None else shortened(product.name or str(place))
            line = source.line(product.offset)
            raise ValueError(f"line {line}, diagram {name}: {error}") from None
    _note_other_factors(products, source, counter)
    charged = antifields._charged()
    return [diagram._replace(charged=charged) for diagram in found]
