# cython: language_level=3
r"""
The bridge to the compiled reading of table files, whose code is in ``cpp/``

Each method returns ``None`` for a text that it declines.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

include "../../runtime/cpp/call.pxi"

cdef extern from "lines.hpp" namespace "magnusian" nogil:
    cppclass SmallEdge:
        pass

    cppclass string_view:
        const char *data()
        size_t size()

    cppclass Run:
        int order, directed, undirected
        vector[SmallEdge] edges
        vector[uint32_t] indices
        vector[string_view] endings

    bint parse_terms(const char *, size_t, bint, vector[Run] &) except +
    bint tally_terms(const char *, size_t, uint64_t &, uint32_t &) except +


cdef tuple _exported(Run &run):
    return (
        (run.order, run.directed, run.undirected),
        PyBytes_FromStringAndSize(<char *>run.edges.data(), 3 * run.edges.size()),
        PyBytes_FromStringAndSize(<char *>run.indices.data(), 4 * run.indices.size()),
        [PyBytes_FromStringAndSize(ending.data(), ending.size()) for ending in run.endings],
    )


cdef class Call(MonitoredCall):
    """The methods that work on lines of text."""

    def parse_terms(self, bytes text not None, bint coloured):
        cdef const char *start = text
        cdef size_t size = len(text)
        cdef vector[Run] runs
        cdef bint is_read
        with nogil:
            is_read = parse_terms(start, size, coloured, runs)
        return [_exported(runs[k]) for k in range(runs.size())] if is_read else None

    def tally_terms(self, bytes text not None):
        cdef const char *start = text
        cdef size_t size = len(text)
        cdef uint64_t count = 0
        cdef uint32_t crc = 0
        cdef bint is_read
        with nogil:
            is_read = tally_terms(start, size, count, crc)
        return (count, crc) if is_read else None
