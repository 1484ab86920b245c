r"""
The terms of a table as lines of text
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy

from sage_quantum_magnusian.core.graphs.arrays import (
    MAX_ORDER,
    edge_codes,
)
from sage_quantum_magnusian.core.results.table_data import Block, coefficient
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

# The text of an edge, from its ends, counted from 1, and its kind.
EdgeText = Callable[[int, int, int], str]


_ROWS_AT_ONCE = 1 << 15


@lru_cache(maxsize=16)
def _edge_texts(order: int, edge_text: EdgeText) -> numpy.ndarray:
    texts = [b""] * (MAX_ORDER * MAX_ORDER * 4)
    for u, v, kind in product(range(order), range(order), range(4)):
        texts[(u * MAX_ORDER + v) * 4 + kind] = edge_text(u + 1, v + 1, kind).encode()
    return numpy.array(texts)


def joined_columns(columns: Sequence[numpy.ndarray]) -> bytes:
    """
    Return the rows of these arrays of bytes as one text. The last array sets their number.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.formats.support.rendering import joined_columns
        sage: joined_columns([numpy.array(b"+"), numpy.array([b"a", b"bc"])])
        b'+a+bc'
    """
    lines = numpy.empty(len(columns[-1]), dtype=[(f"c{j}", c.dtype) for j, c in enumerate(columns)])
    for j, column in enumerate(columns):
        lines[f"c{j}"] = column
    return lines.tobytes().translate(None, b"\0")


def rendered(
    block: Block, joints: Sequence[str], edge_text: EdgeText, ending: Callable[[Scalar, int], str]
) -> Iterator[bytes]:
    r"""
    Yield the text of all terms, in pieces.

    A term reads ``joints[0]``, its first edge, ``joints[1]``, and so on to the joint after the last
    edge, then ``ending(omega, sigma)``. Without the kernel, the columns are filled as fixed-width
    arrays, whose padding is then taken out.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import rendered
        sage: (block,) = magnusian(2, 1)._blocks
        sage: list(rendered(block, "(,)", lambda u, v, kind: f"{u}{v}", lambda w, s: f"{w}\n"))
        [b'(21,12)-1/2\n']
    """
    texts = _edge_texts(block.sector.order, edge_text)
    endings = numpy.array([ending(*entry).encode() for entry in block.entries])
    for start in range(0, len(block.indices), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        if has_kernel():
            yield kernel_call(kernel="formats.jsonl").render_terms(
                numpy.ascontiguousarray(block.edges[rows]),
                numpy.ascontiguousarray(block.indices[rows], dtype=numpy.uint32),
                texts,
                numpy.array([joint.encode() for joint in joints]),
                endings,
            )
            continue
        codes = edge_codes(block.edges[rows])
        columns = [numpy.array(joints[0].encode())]
        for j, joint in enumerate(joints[1:]):
            columns += [texts[codes[:, j]], numpy.array(joint.encode())]
        columns.append(endings[block.indices[rows]])
        yield joined_columns(columns)


def list_joints(block: Block, before: str, between: str, after: str) -> list[str]:
    """
    Return the joints for :func:`rendered` that make one list of all edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import list_joints
        sage: list_joints(magnusian(3)._blocks[0], "(", ",", ")")
        ['(', ',', ')']
    """
    size = block.edges.shape[1]
    return [before, *[between] * (size - 1), after] if size else [before + after]


def checked_values(header: Header, program: str, pattern: str, rule: str) -> ValueText:
    """
    Return the text form of the values, unless ``program`` would misread a variable.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import checked_values
        sage: checked_values(magnusian(2, basis="DU")._header(), "It", "b.*", "with b")
        Traceback (most recent call last):
        ...
        ValueError: It would misread the variable 'gamma'; choose a name with b
    """
    values = header.values()
    for name in values.variables:
        if not re.fullmatch(pattern, name):
            raise ValueError(f"{program} would misread the variable {name!r}; choose a name {rule}")
    return values


def coefficient_text(values: ValueText, form: str, omega: Scalar, sigma: int) -> str:
    """
    Return ``form`` with ``omega / sigma`` in its braces.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.rendering import coefficient_text
        sage: coefficient_text(magnusian(2)._header().values(), "({})", 1/2, 3)
        '(1/6)'
    """
    return form.format(values.write(coefficient(omega, sigma)))
