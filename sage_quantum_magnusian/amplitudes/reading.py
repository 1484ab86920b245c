r"""
Reading Feynman diagrams from a file, or from a generator's objects
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from itertools import combinations, islice
from typing import cast

from sage_quantum_magnusian.amplitudes.assembling import assembled, automorphism_count
from sage_quantum_magnusian.amplitudes.diagram import FeynmanDiagram
from sage_quantum_magnusian.core.results.diagram_data import DiagramData
from sage_quantum_magnusian.formats.feyngraph import feyngraph_diagram, is_feyngraph
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.registry import diagram_reader_for
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.decoding import opened_text
from sage_quantum_magnusian.runtime.files.writing import FileName
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import tracked

_MOST_SETS_OF_CHARGES = 64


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


def _diagram(found: ParsedDiagram, place: int) -> FeynmanDiagram:
    try:
        return FeynmanDiagram._from_data(_with_settled_charges(found))
    except ValueError as error:
        raise ValueError(
            f"diagram {place if found.number is None else found.number}: {error}"
        ) from None


def _from_object(item: object, number: int | None) -> FeynmanDiagram:
    if isinstance(item, FeynmanDiagram):
        return item
    if is_feyngraph(item):
        return _diagram(feyngraph_diagram(item, number), 1)
    raise TypeError(
        f"cannot read diagrams from {shortened(repr(item))}; give the name of one file, "
        "or the diagrams that FeynGraph generates"
    )


def _from_objects(source: object) -> list[FeynmanDiagram]:
    if is_feyngraph(source, "DiagramContainer"):  # which is its own iterator, and so is used up
        container = cast(Sequence, source)
        source = [container[k] for k in range(len(container))]
    if not isinstance(source, Iterable) or isinstance(source, bytes):
        return [_from_object(source, None)]
    items = list(source)
    shown = tracked(enumerate(items), "diagrams", len(items), costs.DIAGRAM * len(items))
    return [_from_object(item, k) for k, item in shown]


def _from_file(path: FileName) -> list[FeynmanDiagram]:
    with opened_text(path) as stream:
        text = stream.read()
        found = diagram_reader_for(text, str(path))(text)
        numbered = tracked(enumerate(found, 1), "diagrams", len(found), costs.DIAGRAM * len(found))
        return [_diagram(item, place) for place, item in numbered]


def _halves_charged_self_loops(data: DiagramData) -> bool:
    """FeynGraph 0.1.0b4 lists a charged self-loop once, but with the 1/2 of a neutral one."""
    loops = sum(x.tail == x.head and data.flow(x.field)[1] != 0 for x in data.lines)
    return loops > 0 and abs(data.factor) * automorphism_count(data) * 2**loops == 1


def read_diagrams(source: FileName | Iterable[object] | object) -> list[FeynmanDiagram]:
    r"""
    Return the Feynman diagrams of a generator. Nothing in a file is evaluated.

    Each keeps its number, factor, fields and momenta, and the order and the numbers of its lines.

    INPUT:

    - ``source`` -- one of

      - a file of QGRAF (in its style for FORM), FeynArts, DOT or Wolfram graphs, or a ``.json`` file
        of this package. Its format and its encoding are found from the content.
      - what FeynGraph generates, a list of its diagrams, or one of them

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
    """
    diagrams = (
        _from_file(source) if isinstance(source, (str, os.PathLike)) else _from_objects(source)
    )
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
