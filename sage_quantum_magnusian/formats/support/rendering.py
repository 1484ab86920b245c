r"""
Many terms at once as lines of text
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy

from sage_quantum_magnusian.core.graphs.arrays import MAX_ORDER
from sage_quantum_magnusian.core.results.diagram_data import LETTERS, Weights
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.progress import tracked

# The text of an edge, from its ends, counted from 1, and its kind.
EdgeText = Callable[[int, int, int], str]


_ROWS_AT_ONCE = 1 << 15


@lru_cache(maxsize=16)
def _edge_texts(order: int, edge_text: EdgeText) -> numpy.ndarray:
    texts = [b""] * (MAX_ORDER * MAX_ORDER * 4)
    for u, v, kind in product(range(order), range(order), range(4)):
        texts[(u * MAX_ORDER + v) * 4 + kind] = edge_text(u + 1, v + 1, kind).encode()
    return numpy.array(texts)


def _rendered(
    edges: numpy.ndarray,
    indices: numpy.ndarray,
    texts: numpy.ndarray,
    joints: Sequence[str],
    endings: numpy.ndarray,
) -> bytes:
    """
    Return the text of some terms. ``texts`` has that of each edge, by its ``edge_codes``.

    Without the kernel, the columns are filled as fixed-width arrays, whose padding is then taken out.
    """
    joints = [*joints, *[""] * (edges.shape[1] + 1 - len(joints))]
    if has_kernel() and edges.dtype == numpy.uint8:
        return kernel_call(kernel="formats.jsonl").render_terms(
            numpy.ascontiguousarray(edges),
            numpy.ascontiguousarray(indices, dtype=numpy.uint32),
            texts,
            numpy.array([joint.encode() for joint in joints]),
            endings,
        )
    codes = edges @ numpy.array([4 * MAX_ORDER, 4, 1])
    columns = [numpy.array(joints[0].encode())]
    for j, joint in enumerate(joints[1:]):
        columns += [texts[codes[:, j]], numpy.array(joint.encode())]
    columns.append(endings[indices])
    lines = numpy.empty(len(indices), dtype=[(f"c{j}", c.dtype) for j, c in enumerate(columns)])
    for j, column in enumerate(columns):
        lines[f"c{j}"] = column
    return lines.tobytes().translate(None, b"\0")


def rendered_graphs(
    block: Block, joints: Sequence[str], edge_text: EdgeText, endings: Sequence[str]
) -> Iterator[bytes]:
    """
    Yield the text of all terms of a block, in pieces.

    A term reads ``joints[0]``, its first edge, ``joints[1]``, and so on, and then the ending of its
    entry. Joints that are not given are empty.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import rendered_graphs
        sage: (block,) = magnusian(2, 1)._blocks
        sage: list(rendered_graphs(block, "(,)", lambda u, v, kind: f"{u}{v}", [" -1/2"]))
        [b'(21,12) -1/2']
    """
    texts = _edge_texts(block.sector.order, edge_text)
    ends = numpy.array([ending.encode() for ending in endings])
    for start in range(0, len(block.indices), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        yield _rendered(block.edges[rows], block.indices[rows], texts, joints, ends)


def rendered_words(
    weights: Weights, start: str, line_text: Callable[[int, str], str], endings: Sequence[str]
) -> Iterator[bytes]:
    """
    Yield the text of all terms of a diagram, in pieces.

    A term reads ``start``, then ``line_text(j, letter)`` for each line, and then the ending of its entry.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: from sage_quantum_magnusian.formats.support.rendering import rendered_words
        sage: weights = magnus_amplitude(2, 1)._families[0].weights
        sage: list(rendered_words(weights, "(", lambda j, letter: f"{letter}{j}", [")"]))
        [b'(R0C1)(A0C1)']
    """
    count, size = weights.words.shape
    texts = numpy.array([line_text(j, x).encode() for j in range(size) for x in LETTERS] or [b""])
    ends = numpy.array([ending.encode() for ending in endings])
    # Line j with a letter passes for the edge whose code is 4 j + letter.
    lines = numpy.array([(*divmod(j, MAX_ORDER), 0) for j in range(size)]).reshape(size, 3)
    lines = lines.astype(numpy.min_scalar_type(size // MAX_ORDER))
    firsts = range(0, count, _ROWS_AT_ONCE)
    for first in tracked(firsts, "terms", len(firsts), costs.TERM_IN_ARRAYS * count):
        rows = slice(first, first + _ROWS_AT_ONCE)
        edges = numpy.tile(lines, (len(weights.indices[rows]), 1, 1))
        edges[:, :, 2] = weights.words[rows]
        yield _rendered(edges, weights.indices[rows], texts, [start], ends)


def checked_values(listing: Listing, program: str, pattern: str, rule: str) -> ValueText:
    """
    Return the text form of the values, unless ``program`` would misread a variable.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import checked_values
        sage: checked_values(magnusian(2, basis="DU")._listing(), "It", "b.*", "with b")
        Traceback (most recent call last):
        ...
        ValueError: It would misread the variable 'gamma'; choose a name with b
    """
    values = listing.value_text()
    for name in values.variables:
        if not re.fullmatch(pattern, name):
            raise ValueError(f"{program} would misread the variable {name!r}; choose a name {rule}")
    return values
