r"""
Terms as a data frame of pandas
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy

from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.runtime.limits import require

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frame(listing: Listing, count: int) -> DataFrame:
    """
    Return one row for each of the ``count`` terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(3).to_pandas().shape  # indirect doctest
        (3, 9)
    """
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install '.[pandas]'") from None
    advice = "Filter the terms first."
    memory = 250.0 * count
    require("this data frame", 0, memory, advice=advice)
    columns = listing.columns
    sizes, shared, cuts, names = [], [], [], []
    values: list[tuple] = []
    indices = [numpy.zeros(0, numpy.int64)]
    for part in listing.parts:
        cells, own = listing.cells(part), listing.values(part)
        sizes.append(len(part.indices))
        shared.append((*cells.shared, cells.vertices, cells.loops))
        cuts.append(numpy.broadcast_to(cells.cuts, sizes[-1]))
        for piece in listing.names(part, "", ["\n"] * len(own)):
            memory += 2 * len(piece)
            require("this data frame", 0, memory, advice=advice)
            names += piece.decode().splitlines()
        indices.append(part.indices.astype(numpy.int64) + len(values))
        values += own

    def spread(names: Sequence[str], rows: list[tuple], places: numpy.ndarray) -> dict:
        """Return columns that repeat the given rows. Only Python's integers become NumPy's."""
        found = {}
        for j, name in enumerate(names):
            cells = [row[j] for row in rows]
            is_count = name in ("vertices", "loops", "diagram")
            found[name] = (numpy.array(cells or indices[0]) if is_count else object_array(cells))[
                places
            ]
        return found

    part_of_term = numpy.repeat(numpy.arange(len(sizes)), sizes)
    return pandas.DataFrame(
        {
            **spread((*columns.shared, "vertices", "loops"), shared, part_of_term),
            "cuts": numpy.concatenate([indices[0], *cuts]),
            columns.name: names,
            **spread(columns.values, values, numpy.concatenate(indices)),
        }
    )
