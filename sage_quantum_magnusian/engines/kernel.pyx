# cython: language_level=3
r"""
The bridge to the compiled kernel, whose code is in ``cpp/``

Nothing here checks its input: the Python module of the same name as each header prepares it.
Every long call releases the interpreter lock, and polls for signals twenty times a second.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.string cimport string
from libcpp.vector cimport vector

ctypedef int (*Poll)(void *, double) except -1 nogil
ctypedef vector[vector[double]] Residues

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void *)

cdef extern from "modular.hpp" namespace "magnusian" nogil:
    cppclass Monitor:
        Monitor(Poll, void *, int)

    cppclass Network:
        int order, colours
        vector[int] ends
        vector[double] primes
        vector[vector[double]] weights, fields

cdef extern from "transfer.hpp" namespace "magnusian" nogil:
    Residues transfer_residues(Network &, int, boolean, boolean, Monitor &) except +

cdef extern from "ideals.hpp" namespace "magnusian" nogil:
    Residues ideal_residues(Network &, vector[uint64_t] &, vector[int] &, boolean, Monitor &) except +

cdef extern from "elimination.hpp" namespace "magnusian" nogil:
    Residues elimination_residues(Network &, boolean, Monitor &) except +

cdef extern from "multiaffine.hpp" namespace "magnusian" nogil:
    void master_coefficients(int, vector[int] &, boolean, vector[int64_t] &, int64_t *, Monitor &) except +

cdef extern from "decorations.hpp" namespace "magnusian" nogil:
    cppclass SmallEdge:
        pass

    cppclass GraphView:
        int order, size
        size_t count
        const SmallEdge *edges

    cppclass GraphList:
        vector[SmallEdge] edges
        vector[uint64_t] automorphisms
        vector[uint32_t] parents

    void decorate(GraphView &, int, int, int, GraphList &, Monitor &) except +

cdef extern from "small_values.hpp" namespace "magnusian" nogil:
    void small_omegas(GraphView &, vector[vector[int64_t]] &, int, uint32_t *, vector[string] &, Monitor &) except +
    void linear_extensions(GraphView &, uint64_t *, Monitor &) except +


cdef int _poll(void *advance, double steps) except -1 with gil:
    PyErr_CheckSignals()
    if <object>advance is not None:
        (<object>advance)(steps)
    return 0


cdef class Call:
    """
    One call into the kernel, on up to ``threads`` threads.

    ``advance`` is called now and then with the number of steps done since the last time.
    """

    cdef Monitor *monitor
    cdef object advance

    def __cinit__(self, int threads=1, advance=None):
        self.advance = advance
        self.monitor = new Monitor(_poll, <void *>advance, threads)

    def __dealloc__(self):
        del self.monitor

    def transfer(self, network: tuple, int feedback, boolean halves, boolean by_primes) -> list:
        cdef Network given = _network(network)
        cdef Residues result
        with nogil:
            result = transfer_residues(given, feedback, halves, by_primes, self.monitor[0])
        return result

    def ideals(self, network: tuple, vector[uint64_t] needs, vector[int] passes, boolean parallel) -> list:
        cdef Network given = _network(network)
        cdef Residues result
        with nogil:
            result = ideal_residues(given, needs, passes, parallel, self.monitor[0])
        return result

    def elimination(self, network: tuple, boolean parallel) -> list:
        cdef Network given = _network(network)
        cdef Residues result
        with nogil:
            result = elimination_residues(given, parallel, self.monitor[0])
        return result

    def master_coefficients(
        self, int order, vector[int] ends, boolean acyclic, vector[int64_t] weights, int64_t[::1] table
    ) -> None:
        with nogil:
            master_coefficients(order, ends, acyclic, weights, &table[0], self.monitor[0])

    def terms(self, int variables, const int64_t[::1] masks, list values) -> dict:
        """The dict from the bits of each mask, as a tuple, to its value."""
        cdef Py_ssize_t i
        cdef int k
        cdef object zero = 0, one = 1
        result = {}
        for i in range(masks.shape[0]):
            exponents = PyTuple_New(variables)
            for k in range(variables):
                bit = one if masks[i] >> k & 1 else zero
                Py_INCREF(bit)
                PyTuple_SET_ITEM(exponents, k, bit)
            PyObject_GC_UnTrack(<void *>exponents)  # integers form no cycle; this saves half the time
            result[exponents] = values[i]
        return result

    def decorate(self, int order, const uint8_t[:, :, ::1] edges, int step, int added, int max_degree) -> tuple:
        cdef GraphView graphs = _graphs(order, edges)
        cdef GraphList out
        with nogil:
            decorate(graphs, step, added, max_degree, out, self.monitor[0])
        return (
            PyBytes_FromStringAndSize(<char *>out.edges.data(), 3 * out.edges.size()),
            PyBytes_FromStringAndSize(<char *>out.automorphisms.data(), 8 * out.automorphisms.size()),
            PyBytes_FromStringAndSize(<char *>out.parents.data(), 4 * out.parents.size()),
        )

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


cdef Network _network(tuple given) except *:
    cdef Network network
    network.order, network.colours, network.ends, network.primes, network.weights, network.fields = given
    return network


cdef GraphView _graphs(int order, const uint8_t[:, :, ::1] edges) except *:
    cdef GraphView graphs
    graphs.order = order
    graphs.count = edges.shape[0]
    graphs.size = edges.shape[1]
    graphs.edges = <const SmallEdge *>&edges[0, 0, 0] if graphs.count and graphs.size else NULL
    return graphs
