# cython: language_level=3
r"""
The bridge to the compiled reading and writing of table files, whose code is in ``cpp/``

Each method that reads returns ``None`` for a text that it declines.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc
from libcpp.memory cimport unique_ptr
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

cdef extern from "rendering.hpp" namespace "magnusian" nogil:
    cppclass GraphView:
        int size
        size_t count
        const SmallEdge *edges

    cppclass Texts:
        Texts(const char *, size_t, size_t) except +

    size_t room_for_terms(GraphView &, Texts &, Texts &, Texts &)
    size_t render_terms(GraphView &, const uint32_t *, Texts &, Texts &, Texts &, char *)


cdef Texts *_texts(array) except NULL:
    cdef bytes padded = array.tobytes()
    return new Texts(padded, len(array), array.itemsize)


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

    def render_terms(self, const uint8_t[:, :, ::1] edges, const uint32_t[::1] indices, texts, joints, endings):
        """The last three are arrays of byte strings. There is at least one term."""
        cdef unique_ptr[Texts] of_edges, of_joints, of_endings
        of_edges.reset(_texts(texts))
        of_joints.reset(_texts(joints))
        of_endings.reset(_texts(endings))
        cdef GraphView graphs
        graphs.count, graphs.size = edges.shape[0], edges.shape[1]
        graphs.edges = <const SmallEdge *>&edges[0, 0, 0] if graphs.size else NULL
        cdef const uint32_t *first = &indices[0]
        cdef size_t size = room_for_terms(graphs, of_edges.get()[0], of_joints.get()[0], of_endings.get()[0])
        cdef char *text = <char *>malloc(size)
        if text == NULL:
            raise MemoryError
        try:
            with nogil:
                size = render_terms(graphs, first, of_edges.get()[0], of_joints.get()[0], of_endings.get()[0], text)
            return PyBytes_FromStringAndSize(text, size)
        finally:
            free(text)
