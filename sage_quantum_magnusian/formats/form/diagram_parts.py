r"""
The vertices and lines of Feynman diagrams, as products for a user's Feynman rules in FORM
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache

from sage_quantum_magnusian.core.graphs.flows import cycle_flows
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.diagram_data import LETTERS, DiagramData, Momentum
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.formats.support.diagram_views import leg_numbers
from sage_quantum_magnusian.formats.support.momentum_text import combination, format_momentum

_PARENTHESES = str.maketrans("[{]}", "(())", " ")
_INTEGER = re.compile("-?[0-9]+")


def _bracketed(label: Label) -> str:
    """Return a name that FORM takes for just a name, in code and in a preprocessor variable."""
    text = str(label).translate(_PARENTHESES)
    return "[" + re.sub(r"[^A-Za-z0-9_+\-~/(),]", lambda c: f"_{ord(c[0]):x}_", text) + "]"


def _named(data: DiagramData) -> Iterable[Label]:
    """Yield all that becomes a symbol. Vertices that are numbers stay numbers."""
    yield from (v for v in data.vertices if not _is_number(v))
    yield from data.vertex_types
    yield from (leg.field for leg in data.legs)
    for line in data.lines:
        yield from (line.field, data.antifield(line.field))


def _is_number(vertex: Label) -> bool:
    return not isinstance(vertex, str) and _INTEGER.fullmatch(str(vertex)) is not None


class FormNotation:
    """
    The FORM names of all that some diagrams hold. Without ``momenta``, these are left out everywhere.

    Fields, types and names of vertices become symbols in square brackets, so that ``[el]`` does not
    clash with the function ``el`` of a generator's file.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.formats.form.diagram_parts import FormNotation
        sage: data = FeynmanDiagram([(1, 2, "e-")], charged={"e-": "e+"})._data
        sage: notation = FormNotation([data], ["p_1", "k"], "Magnus")
        sage: list(notation.symbols.values()), list(notation.vectors.values())
        (['[e-]', '[e+]'], ['[p_1]', 'k'])
    """

    def __init__(
        self, diagrams: Sequence[DiagramData], momenta: Sequence[str] | None, prefix: str
    ) -> None:
        self._has_momenta = momenta is not None
        self._text = cache(self._momentum_text)  # many lines share a momentum
        self.vectors: dict[str, str] = {}
        bodies = {piece.body for data in diagrams for piece in data.sources if self._has_momenta}
        ours = rf"prop[F{LETTERS}]|vertex|line|coupling|pzero|{prefix}(?:[0-9]+|Total)"
        ours += "|delta" * bool(bodies)  # elsewhere it is a common name for a momentum transfer
        for name in momenta or ():
            if not name.isascii():
                raise ValueError(
                    f"FORM cannot read the momentum {name!r}; choose a name in ASCII letters"
                )
            is_plain = re.fullmatch(rf"(?!(?:{ours})$)[A-Za-z][A-Za-z0-9]*", name)
            self.vectors[name] = name if is_plain else f"[{name}]"
        for name in (f"v{body}" for body in sorted(bodies)):
            if name in self.vectors:
                raise ValueError(
                    f"{name} is the velocity of a body; give the momentum another name"
                )
            self.vectors[name] = name
        self.symbols: dict[Label, str] = {}
        taken = set(self.vectors.values())
        for label in dict.fromkeys(x for data in diagrams for x in _named(data) if x is not None):
            name = _bracketed(label)
            while name in taken:  # as with the fields 21 and "21"
                name = f"{name[:-1]}_]"
            self.symbols[label] = name
            taken.add(name)

    def _symbol(self, label: Label) -> str:
        return "0" if label is None else self.symbols[label]

    def _vertex(self, name: Label) -> str:
        return str(name) if _is_number(name) else self._symbol(name)

    def _momentum_text(self, momentum: Momentum, body: int | None) -> str:
        dot = f".v{body}" if body else ""
        text = format_momentum(momentum, lambda name: self.vectors[name] + dot)
        return text if momentum else f"pzero{dot}"

    def _momentum(self, momentum: Momentum, body: int | None = None) -> list[str]:
        """Return a momentum, or its energy for a body. FORM has no dot product of a sum."""
        return [self._text(momentum, body)] if self._has_momenta else []

    def _energy(self, momentum: Momentum, body: int | None) -> list[str]:
        return self._momentum(momentum, body) if body else []

    def arguments(self, data: DiagramData) -> list[str]:
        """
        Return what ``propR`` and its like have for each line: its number and its momentum.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: from sage_quantum_magnusian.formats.form.diagram_parts import FormNotation
            sage: data = FeynmanDiagram([(1, 2), (2, 2)])._data
            sage: [FormNotation([data], x, "Magnus").arguments(data) for x in (["k1"], None)]
            [['0,0', '1,k1'], ['0', '1']]
        """
        if not self._has_momenta:
            return [str(line.number) for line in data.lines]
        return [
            f"{x.number},{self._text(x.momentum, None) if x.momentum else 0}" for x in data.lines
        ]

    def lines(self, data: DiagramData) -> list[str]:
        """
        Return ``propF(number, momentum, field, from, to)`` for each line. A deflection adds its energy.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: from sage_quantum_magnusian.formats.form.diagram_parts import FormNotation
            sage: data = FeynmanDiagram([(1, 2, "h"), (2, 2)])._data
            sage: FormNotation([data], ["k1"], "Magnus").lines(data)
            ['propF(0,pzero,[h],1,2)', 'propF(1,k1,0,2,2)']
        """
        bodies, found = data.deflections(), []
        for j, (u, v, field, momentum, number) in enumerate(data.lines):
            arguments = [str(number), *self._momentum(momentum), self._symbol(field)]
            arguments += [self._vertex(data.vertices[u]), self._vertex(data.vertices[v])]
            arguments += self._energy(momentum, bodies.get(j))
            found.append(f"propF({','.join(arguments)})")
        return found

    def vertices(self, data: DiagramData) -> list[str]:
        """
        Return ``vertex(name, type, line(number, momentum, field), ...)`` for each vertex, and then the
        delta function of each piece of a worldline.

        Momenta and fields flow into the vertex. The ends of the lines are sorted by their fields, so
        that one pattern matches all vertices of a kind. A leg has a negative number.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: from sage_quantum_magnusian.formats.form.diagram_parts import FormNotation
            sage: data = FeynmanDiagram([(1, 2, "h")], legs={"p": 1, "q": 2})._data
            sage: FormNotation([data], ["p", "q"], "Magnus").vertices(data)
            ['vertex(1,0,line(-1,p,0),line(0,-p,[h]))', 'vertex(2,0,line(-2,q,0),line(0,p,[h]))']
        """
        ends: list[list[tuple[str, str]]] = [[] for _ in data.vertices]

        def add(v: int, number: int, momentum: Momentum, field: Label, body: int | None) -> None:
            symbol = self._symbol(field)
            arguments = [str(number), *self._momentum(momentum), symbol]
            ends[v].append(
                (symbol[1:-1], f"line({','.join(arguments + self._energy(momentum, body))})")
            )

        for leg, k in zip(data.legs, leg_numbers(data)):
            add(leg.vertex, -k, leg.momentum, leg.field, None)
        bodies = data.deflections()
        for j, (u, v, field, momentum, number) in enumerate(data.lines):
            add(u, number, combination([(-1, momentum)]), data.antifield(field), bodies.get(j))
            add(v, number, momentum, field, bodies.get(j))
        found = []
        for name, kind, own in zip(data.vertices, data.vertex_types, ends):
            texts = [text for _, text in sorted(own, key=lambda end: end[0])]
            found.append(f"vertex({','.join([self._vertex(name), self._symbol(kind), *texts])})")
        energies = (x for piece in data.sources for x in self._energy(piece.momentum, piece.body))
        return found + [f"delta({energy})" for energy in energies]


def equal_momenta(data: DiagramData, places: Iterable[int]) -> list[list[int]]:
    """
    Return the numbers of those among the lines at ``places`` that share a momentum, up to its sign.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.formats.form.diagram_parts import equal_momenta
        sage: D = FeynmanDiagram([(1, 2), (1, 3), (3, 4), (3, 4), (2, 4)], legs={"p": 1, "q": 2})
        sage: equal_momenta(D._data, range(5))
        [[1, 4]]
    """
    # The graph tells, even where a generator gave each line a name of its own.
    inflows = [leg.vertex for leg in data.legs] + [piece.vertices[0] for piece in data.sources]
    flows = cycle_flows(len(data.vertices), [line[:2] for line in data.lines], inflows)
    # The momenta tell where legs share theirs. They add up to zero, which eliminates one name.
    total = combination((1, x.momentum) for group in (data.legs, data.sources) for x in group)
    first: dict[object, int] = {}
    pairs = []
    # A deflection has its pole in its energy, and so shares none with a line of the same momentum.
    for j in set(places).difference(data.deflections()):
        momentum = data.lines[j].momentum
        if total:
            name, scale = total[0]
            momentum = combination([(scale, momentum), (-dict(momentum).get(name, 0), total)])
        keys = frozenset(flows[j]), max(momentum, combination([(-1, momentum)]))
        pairs += [(first.setdefault(key, j), j) for key in keys]
    groups: dict[int, list[int]] = {}
    for line, group in zip(data.lines, vertex_classes(len(data.lines), pairs)):
        groups.setdefault(group, []).append(line.number)
    return [numbers for numbers in groups.values() if len(numbers) > 1]
