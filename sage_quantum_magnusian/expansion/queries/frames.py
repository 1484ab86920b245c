r"""
A table as a data frame of pandas
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy
from sage.all import Integer

from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.core.results.table_data import Block, Request, coefficient
from sage_quantum_magnusian.formats.csv.tables import graph_texts
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.progress import tracked

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frame(request: Request, blocks: Sequence[Block]) -> DataFrame:
    """
    Return one row for each term.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(3).to_pandas().shape  # indirect doctest
        (3, 9)
    """
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install '.[pandas]'") from None
    sizes = [len(block.indices) for block in blocks]
    memory = sum(k * (250 + 12 * block.edges.shape[1]) for k, block in zip(sizes, blocks))
    require("this data frame", 0, memory, advice="Filter the table first.")

    graphs: list[str] = []
    for block in tracked(blocks, "rows", len(blocks), costs.TERM_IN_ARRAYS * sum(sizes)):
        graphs += graph_texts(block)
    entries = [entry for block in blocks for entry in block.entries]
    offsets = numpy.cumsum([0, *(len(block.entries) for block in blocks)])
    parts = [block.indices + offset for block, offset in zip(blocks, offsets)]
    indices = numpy.concatenate([offsets[:0], *parts]).astype(numpy.int64)
    sectors = numpy.array([block.sector for block in blocks], dtype=numpy.int64).reshape(-1, 3)
    n, d, u = numpy.repeat(sectors, sizes, axis=0).T

    def exact(values: Iterable[object]) -> pandas.Series:
        return pandas.Series(object_array(list(values))[indices], dtype=object)

    return pandas.DataFrame(
        {
            "basis": request.basis,
            "convention": request.convention,
            "vertices": n,
            "loops": d + u - n + 1,
            "cuts": u,
            "graph": graphs,
            "omega": exact(omega for omega, _ in entries),
            "symmetry_factor": exact(Integer(sigma) for _, sigma in entries),
            "coefficient": exact(coefficient(*entry) for entry in entries),
        }
    )
