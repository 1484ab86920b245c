r"""
Terms as a data frame of pandas, whose exact values survive its writers

This module needs pandas, so it is imported only when a frame is asked for. A pickled frame names its
classes, so they must stay here.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps

import numpy
import pandas
from sage.rings.complex_mpfr import ComplexNumber
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element

from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.runtime.limits import require

# These writers of pandas would refuse one of Sage's values, or round it.
_WRITERS = "clipboard csv excel feather markdown orc parquet sql stata xml".split()
# These methods would return a frame or a series of pandas' own classes.
_SUMMARIES = ("agg", "aggregate", "describe", "value_counts")


def _text(value: object) -> str:
    """Sage's ``str`` leaves out the last digits of a float."""
    return value.str() if isinstance(value, (RealNumber, ComplexNumber)) else str(value)


def _with_texts(cells: pandas.Series | pandas.Index) -> pandas.Series | pandas.Index:
    """Return a column or an index with a text for each of Sage's values."""

    def plain(cell: object) -> object:
        if isinstance(cell, (list, tuple)):
            return (list if isinstance(cell, list) else tuple)(map(plain, cell))
        return _text(cell) if isinstance(cell, Element) else cell

    return cells.map(plain) if cells.dtype in (object, "category") and len(cells) else cells


def _writing_texts(write: Callable) -> Callable:
    @wraps(write)
    def method(self: _ExactWriters, *arguments: object, **options: object) -> object:
        if isinstance(self, pandas.Series):
            plain = _with_texts(pandas.Series(self))
        else:
            plain = pandas.DataFrame(self).copy(deep=False)
            for j in range(plain.shape[1]):
                plain.isetitem(j, _with_texts(plain.iloc[:, j]))
            plain.columns = _with_texts(plain.columns)
        return write(plain.set_axis(_with_texts(plain.index)), *arguments, **options)

    return method


def _staying_exact(summarize: Callable) -> Callable:
    @wraps(summarize)
    def method(self: _ExactWriters, *arguments: object, **options: object) -> object:
        result = summarize(self, *arguments, **options)
        ours = {pandas.Series: ExactSeries, pandas.DataFrame: ExactFrame}.get(type(result))
        return ours(result) if ours else result

    return method


class _ExactWriters:
    """Makes all that pandas derives from a frame one of our two classes again."""

    _constructor_sliced = property(lambda self: ExactSeries)
    _constructor_expanddim = property(lambda self: ExactFrame)

    def __init_subclass__(cls) -> None:
        for name in (f"to_{x}" for x in _WRITERS if hasattr(cls, f"to_{x}")):
            setattr(cls, name, _writing_texts(getattr(cls, name)))
        for name in _SUMMARIES:
            setattr(cls, name, _staying_exact(getattr(cls, name)))

    def to_json(self, *arguments: object, **options: object) -> str | None:
        """Write JSON as pandas does, but with a text for each value that it would write as ``{}``."""
        options["default_handler"] = options.get("default_handler") or _text
        return super().to_json(*arguments, **options)  # type: ignore[misc]


class ExactSeries(_ExactWriters, pandas.Series):
    """A column of an :class:`ExactFrame`."""

    _constructor = property(lambda self: ExactSeries)


class ExactFrame(_ExactWriters, pandas.DataFrame):
    r"""
    A data frame that holds Sage's values, and writes them as exact text.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: print(magnusian(2, range(3)).to_pandas().groupby("cuts").coefficient.sum().to_json())
        {"0":"-25\/48","1":"-1\/2","2":"-1\/4"}
    """

    _constructor = property(lambda self: ExactFrame)


def _spread(names: Sequence[str], rows: list[tuple], places: numpy.ndarray) -> dict:
    """Return the columns whose cells at ``i`` are ``rows[places[i]]``. Sage's values stay as they are."""
    columns = {}
    for j, name in enumerate(names):
        cells = [row[j] for row in rows]
        is_plain = name in ("diagram", "vertices", "loops", "own_routing")
        columns[name] = (numpy.array(cells or places) if is_plain else object_array(cells))[places]
    return columns


def data_frame(listing: Listing, count: int) -> ExactFrame:
    """
    Return one row for each of the ``count`` terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(3).to_pandas().shape  # indirect doctest
        (3, 9)
    """
    memory, advice = 250 * count, "Filter the terms first."
    require("this data frame", 0, memory, advice=advice)
    sizes: list[int] = []
    shared: list[tuple] = []  # for each part
    values: list[tuple] = []
    names: list[str] = []
    cuts, indices = [numpy.zeros(0, numpy.int64)], [numpy.zeros(0, numpy.int64)]
    for part in listing.parts:
        cells, own = listing.cells(part), listing.values(part)
        sizes.append(len(part.indices))
        shared.append((*cells.shared, cells.vertices, cells.loops, *cells.marks))
        cuts.append(numpy.broadcast_to(cells.cuts, sizes[-1]))
        indices.append(part.indices.astype(numpy.int64) + len(values))
        values += own
        for piece in listing.names(part, "", ["\n"] * len(own)):
            memory += 2 * len(piece)
            require("this data frame", 0, memory, advice=advice)
            names += piece.decode().splitlines()
    columns = listing.columns
    first = (*columns.shared, "vertices", "loops", *columns.marks)
    found = _spread(first, shared, numpy.repeat(numpy.arange(len(sizes)), sizes))
    found.pop("filtered", None)  # its owner knows that, and can filter the frame too
    found |= {"cuts": numpy.concatenate(cuts), columns.name: names}
    return ExactFrame(found | _spread(columns.values, values, numpy.concatenate(indices)))
