# cython: language_level=3, boundscheck=False
r"""
The bridge to the compiled enumeration, whose code is in ``cpp/``

Nothing here checks its input: the Python module of the same name as each header prepares it.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

include "../../runtime/cpp/call.pxi"
include "../../core/graphs/cpp/graphs.pxi"

cdef extern from "decorations.hpp" namespace "magnusian" nogil:
    cppclass GraphList:
        vector[SmallEdge] edges
        vector[uint64_t] automorphisms
        vector[uint32_t] parents

    void decorate(GraphView &, int, int, int, boolean, GraphList &, Monitor &) except +

ctypedef vector[pair[uint64_t, uint32_t]] Entries

cdef extern from "blocks.hpp" namespace "magnusian" nogil:
    boolean block_entries(GraphView &, const uint64_t *, const uint32_t *, uint32_t *, Entries &, Monitor &) except +

cdef extern from "bridges.hpp" namespace "magnusian" nogil:
    void missing_ends(GraphView &, uint8_t *, Monitor &) except +

cdef extern from "small_values.hpp" namespace "magnusian" nogil:
    void small_omegas(GraphView &, vector[vector[int64_t]] &, int, uint32_t *, vector[string] &, Monitor &) except +
    void linear_extensions(GraphView &, uint64_t *, Monitor &) except +


cdef class Call(MonitoredCall):
    """The methods that work on arrays of graphs."""

    def decorate(
        self, int order, const uint8_t[:, :, ::1] edges, int step, int added, int max_degree,
        boolean irreducible,
    ) -> tuple:
        cdef GraphView graphs = _graphs(order, edges)
        cdef GraphList out
        with nogil:
            decorate(graphs, step, added, max_degree, irreducible, out, self.monitor[0])
        return (
            PyBytes_FromStringAndSize(<char *>out.edges.data(), 3 * out.edges.size()),
            PyBytes_FromStringAndSize(<char *>out.automorphisms.data(), 8 * out.automorphisms.size()),
            PyBytes_FromStringAndSize(<char *>out.parents.data(), 4 * out.parents.size()),
        )

    def block_entries(
        self, int order, const uint8_t[:, :, ::1] edges, const uint64_t[::1] automorphisms,
        const uint32_t[::1] indices, uint32_t[::1] places,
    ) -> list | None:
        cdef GraphView graphs = _graphs(order, edges)
        cdef Entries entries
        cdef boolean fits
        with nogil:
            fits = block_entries(graphs, &automorphisms[0], &indices[0], &places[0], entries, self.monitor[0])
        if fits:
            return entries

    def missing_ends(self, int order, const uint8_t[:, :, ::1] edges, uint8_t[::1] counts) -> None:
        cdef GraphView graphs = _graphs(order, edges)
        if graphs.count:
            with nogil:
                missing_ends(graphs, &counts[0], self.monitor[0])

    def small_omegas(
        self, int order, const uint8_t[:, :, ::1] edges, vector[vector[int64_t]] points,
        int word_bytes, uint32_t[::1] indices,
    ) -> list:
        cdef GraphView graphs = _graphs(order, edges)
        cdef vector[string] rows
        if graphs.count:
            with nogil:
                small_omegas(graphs, points, word_bytes, &indices[0], rows, self.monitor[0])
        return rows

    def linear_extensions(self, int order, const uint8_t[:, :, ::1] edges, uint64_t[::1] counts) -> None:
        cdef GraphView graphs = _graphs(order, edges)
        if graphs.count:
            with nogil:
                linear_extensions(graphs, &counts[0], self.monitor[0])
