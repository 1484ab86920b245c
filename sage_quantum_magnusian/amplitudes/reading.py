r"""
Reading Feynman diagrams from a file, or from a generator's objects
"""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations, islice
from typing import cast

from sage_quantum_magnusian.amplitudes.assembling import assembled, automorphism_count
from sage_quantum_magnusian.amplitudes.diagram import FeynmanDiagram
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.diagram_data import DiagramData
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.formats.diagram_files import diagrams_in
from sage_quantum_magnusian.formats.feyngraph import feyngraph_diagram
from sage_quantum_magnusian.formats.form.qgraf import QGRAF_STYLE
from sage_quantum_magnusian.formats.guessing import mentions_qgraf
from sage_quantum_magnusian.formats.reading.drawn_diagram import LEGS_ADVICE
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    LEG_RULES,
    OWN_ROUTING,
    ParsedDiagram,
)
from sage_quantum_magnusian.formats.reading.source import INPUT_FORMATS, Choices, Source
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.decoding import opened_text
from sage_quantum_magnusian.runtime.files.writing import FileName
from sage_quantum_magnusian.runtime.messages.arguments import one_of
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import tracked

_MOST_SETS_OF_CHARGES = 64
# Edges, as against the name of a missing file, which has a suffix or a folder.
_EDGES_AS_TEXT = re.compile(r"[^./]*(?:--|->|<-)[^./]*")


def _with_settled_charges(found: ParsedDiagram) -> DiagramData:
    """Take the fewest further fields for charged that give the generator's symmetry factor."""
    data = assembled(found)
    unknown = [x for x in found.perhaps_charged.items() if any(x[0] == y.field for y in data.lines)]
    choices = (more for k in range(len(unknown) + 1) for more in combinations(unknown, k))
    for more in islice(choices, _MOST_SETS_OF_CHARGES if unknown else 0):
        tried = data._replace(charged=tuple(sorted((*data.charged, *more), key=repr)))
        if automorphism_count(tried) * abs(data.factor) == 1:
            return tried
    return data


@contextmanager
def _named_in_errors(number: int) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"diagram {number}: {error}") from None


def _with_cause(error: ValueError, found: ParsedDiagram, text: str) -> ValueError:
    """Momenta that do not fit are mostly those of legs that were not recognized."""
    ends = [*(v for line in found.lines for v in line[:2]), *(leg.vertex for leg in found.legs)]
    leaves = [str(v) for v, degree in Counter(ends).items() if degree == 1]
    if leaves and "momentum" in str(error):
        cause = f"The lines at {shortened(', '.join(leaves))} were not recognized as legs"
        return ValueError(f"{error}. {cause}; {LEGS_ADVICE}")
    if mentions_qgraf(text):
        return ValueError(f"{error}. If QGRAF wrote this, {QGRAF_STYLE}")
    return error


def _is_feyngraph(value: object, kind: str = "Diagram") -> bool:
    """Return whether ``value`` is of this class of FeynGraph. Whoever has one has imported it."""
    return isinstance(value, getattr(sys.modules.get("feyngraph"), kind, ()))


def _from_object(item: object, number: int | None) -> FeynmanDiagram:
    if isinstance(item, FeynmanDiagram):
        return item
    if _is_feyngraph(item):
        with _named_in_errors(number or 0):
            return FeynmanDiagram._from_data(assembled(feyngraph_diagram(item, number)))
    raise TypeError(
        f"cannot read diagrams from {shortened(repr(item))}; give the name of one file, "
        "or the diagrams that FeynGraph generates"
    )


def _from_objects(source: object) -> list[FeynmanDiagram]:
    if _is_feyngraph(source, "DiagramContainer"):  # which is its own iterator, and so is used up
        container = cast(Sequence, source)
        source = [container[k] for k in range(len(container))]
    if not isinstance(source, Iterable) or isinstance(source, bytes):
        return [_from_object(source, None)]
    items = list(source)
    shown = tracked(enumerate(items), "diagrams", len(items), costs.DIAGRAM * len(items))
    return [_from_object(item, k) for k, item in shown]


def _doubt_of_charges(found: ParsedDiagram, data: DiagramData) -> str | None:
    """Return a warning if the factor would be another one, had a field been guessed otherwise."""
    for field, anti in found.guessed_charges.items() if found.factor is None else ():
        others = tuple(pair for pair in data.charged if pair[0] != field)
        is_charged = others != data.charged
        count = automorphism_count(
            data._replace(charged=others + ((field, anti),) * (not is_charged))
        )
        if count * data.factor != 1:
            guess, other = ("charged", "neutral") if is_charged else ("neutral", "charged")
            return (
                f"its factor {data.factor} rests on the guess that the field {field!r} is {guess}, "
                f"and would be {Fraction(1, count)} if it were {other}; list the charged fields, "
                f'as in charged=[{field!r}] or charged=[] (--charged {field} or --charged "")'
            )
    return None


def _doubt_of_connection(data: DiagramData) -> str | None:
    classes = vertex_classes(len(data.vertices), data.lines)
    if not any(classes):
        return None
    firsts = (str(data.vertices[classes.index(k)]) for k in range(min(max(classes) + 1, 9)))
    return (
        f"it is not connected, and so has no Magnus terms: it has {max(classes) + 1} components, at "
        f"the vertices {shortened(', '.join(firsts))}. If they are several diagrams, give each a "
        "graph of its own"
    )


def _checked(found: ParsedDiagram, number: int, source: Source) -> DiagramData:
    try:
        return _with_settled_charges(found)
    except ValueError as error:
        if not found.has_loop_basis:
            raise _with_cause(error, found, source.text) from None
        problem = f"diagram {number}: its lmb_rep and lmb_id are passed over ({error})"
    source.note("loop basis", 0, f"{problem}. So {OWN_ROUTING}")
    lines = [line._replace(momentum=None) for line in found.lines]
    legs = [leg._replace(momentum=None) for leg in found.legs]
    return assembled(found._replace(lines=lines, legs=legs, has_own_routing=True))


def _from_text(text: str, name: str, choices: Choices) -> list[FeynmanDiagram]:
    every = diagrams_in(text, name, choices)
    source = Source(text)
    diagrams = []
    # A style of QGRAF may leave the symmetry factor out, or write its inverse.
    may_lack_fractions = all(x.has_symmetry_factor and x.factor % 1 == 0 for x in every if x.factor)
    shown = tracked(enumerate(every, 1), "diagrams", len(every), costs.DIAGRAM * len(every))
    for place, found in shown:
        number = place if found.number is None else found.number
        with _named_in_errors(number):
            data = _checked(found, number, source)
        if "charges" not in source.notes and (doubt := _doubt_of_charges(found, data)):
            source.note("charges", 0, f"diagram {number}: {doubt}")
        if doubt := _doubt_of_connection(data):
            source.note("components", 0, f"diagram {number}: {doubt}")
        if may_lack_fractions and found.factor and (count := automorphism_count(data)) > 1:
            may_lack_fractions = False
            message = (
                f"diagram {number} has {count} symmetries, but the factor {found.factor}, which is "
                "kept; check that the style writes <symmetry_factor>"
            )
            source.note("symmetries", 0, message)
        diagrams.append(FeynmanDiagram._from_data(data))
    source.warn()
    return diagrams


def _from_file(path: FileName, choices: Choices) -> list[FeynmanDiagram]:
    if isinstance(path, str) and not os.path.exists(path) and _EDGES_AS_TEXT.fullmatch(path):
        return _from_text(path, "", choices)
    with opened_text(path) as stream:
        return _from_text(stream.read(), str(path), choices)


def _checked_choices(
    legs: str | None, charged: Iterable[Label] | Label | None, format: str | None
) -> Choices:
    fields = [charged] if isinstance(charged, str) or not isinstance(charged, Iterable) else charged
    return Choices(
        legs=None if legs is None else one_of(legs, "legs", LEG_RULES),
        format=None if format is None else one_of(format, "format", INPUT_FORMATS),
        charged=None if charged is None else [str(field) for field in fields],
    )


def _halves_charged_self_loops(data: DiagramData) -> bool:
    """FeynGraph 0.1.0b4 lists a charged self-loop once, but with the 1/2 of a neutral one."""
    loops = sum(x.tail == x.head and data.flow(x.field)[1] != 0 for x in data.lines)
    return loops > 0 and abs(data.factor) * automorphism_count(data) * 2**loops == 1


def read_diagrams(
    source: FileName | Iterable[object] | object,
    *,
    legs: str | None = None,
    charged: Iterable[Label] | Label | None = None,
    format: str | None = None,
) -> list[FeynmanDiagram]:
    r"""
    Return the Feynman diagrams of a generator. Nothing in a file is evaluated.

    Each keeps its number, factor, fields and momenta, and the order and the numbers of its lines.

    INPUT:

    - ``source`` -- one of

      - a file of QGRAF, FORM 5 or FeynArts, graphs in DOT or the Wolfram language, an edge list, or
        a ``.json`` file of this package. Its format and its encoding are found from the content.
      - what FeynGraph generates, a list of its diagrams, or one of them
      - one diagram in the text form, such as ``"1--2, 1--2, 1--e1, 2--e2"``

    The options are for graphs and edge lists, which may leave these things open:

    - ``legs`` -- ``"leaves"`` ends a leg in every vertex that has only one line, and ``"marked"``
      only in invisible nodes and in names such as ``e1``
    - ``charged`` -- the fields whose lines have a direction, where names and arrows do not tell
    - ``format`` -- as for :func:`read_quivers`

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import read_diagrams
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text('''*--#[ d1:
        ....:     +1/2*vx(phi(-1,p),phi(1,-k),phi(2,k-p))*vx(phi(-2,-p),phi(1,k),phi(2,p-k))
        ....: *--#] d1:''')
        sage: (D,) = read_diagrams(path); D
        Feynman diagram 1: 1--2:phi, 1--2:phi; e1 at 1, e2 at 2
        sage: D.factor(), D.momenta(), D.weight("RC")
        (1/2, [k, -k + p], 1/2)
        sage: read_diagrams("a--1, 1--2, 1--2, 2--b", legs="leaves")
        [Feynman diagram: 1--2, 1--2; a at 1, b at 2]
    """
    choices = _checked_choices(legs, charged, format)
    if isinstance(source, (str, os.PathLike)):
        diagrams = _from_file(source, choices)
    elif choices != Choices():
        raise TypeError("legs=, charged= and format= are for files, not for a generator's objects")
    else:
        diagrams = _from_objects(source)
    if halved := [
        k for k, diagram in enumerate(diagrams) if _halves_charged_self_loops(diagram._data)
    ]:
        warnings.warn(
            f"the generator's factor has a 1/2 for a charged self-loop, which has no such symmetry, in "
            f"{len(halved)} of the diagrams, at the places {shortened(str(halved))} from 0. It is kept "
            "in factor() and in the coefficients, so check it; the weights do not depend on it",
            stacklevel=2,
        )
    return diagrams
