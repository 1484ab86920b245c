# cython: language_level=3
r"""
The bridge to the compiled kernel, whose code is in ``cpp/``

Nothing here checks its input: the Python module of the same name as each header prepares it.
"""

from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int64_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.vector cimport vector

include "../runtime/cpp/call.pxi"

ctypedef vector[vector[double]] Residues

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void *)

cdef extern from "modular.hpp" namespace "magnusian" nogil:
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

cdef extern from "chains.hpp" namespace "magnusian" nogil:
    Residues chain_residues(Network &, Residues &, int, int, boolean, Monitor &) except +

cdef extern from "small.hpp" namespace "magnusian" nogil:
    cppclass WeightedEdge:
        int tail, head
        int64_t less, equal, greater
        boolean directed

    cppclass SmallValue:
        int64_t high
        uint64_t low, denominator

    boolean small_value(int, vector[WeightedEdge] &, double, SmallValue &, Monitor &) except +

cdef extern from "multiaffine.hpp" namespace "magnusian" nogil:
    void master_coefficients(int, vector[int] &, boolean, vector[int64_t] &, int64_t *, Monitor &) except +

cdef class Call(MonitoredCall):
    """The methods that evaluate one graph."""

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

    def chains(self, network: tuple, Residues weights, int reduced, int stars, boolean parallel) -> list:
        cdef Network given = _network(network)
        cdef Residues result
        with nogil:
            result = chain_residues(given, weights, reduced, stars, parallel, self.monitor[0])
        return result

    def small_value(self, int order, edges, values, double most_steps) -> tuple | None:
        """The numerator and the denominator, or None. Without ``values``, every beta is 0."""
        cdef vector[WeightedEdge] weighted
        cdef WeightedEdge edge
        cdef SmallValue value
        cdef int64_t a = 0, b = 1, common
        cdef object denominator = 1, beta, known = None
        for given in edges:
            edge.tail, edge.head, _, edge.directed, number = <tuple>given
            if edge.tail == edge.head:
                return None
            beta = None if values is None else values[number]
            if beta is not known:
                known, top, bottom = beta, int(beta.numerator()), int(beta.denominator())
                if (abs(top) + bottom) >> 62:
                    return None
                a, b = top, bottom
            if edge.directed:
                common = 2 if a & b & 1 else 1
                edge.less = edge.equal = (a - b) // common
                edge.greater = (a + b) // common
                denominator *= 2 * b // common
            else:
                edge.less = edge.greater = a
                edge.equal = a - b
                denominator *= b
            weighted.push_back(edge)
        if not small_value(order, weighted, most_steps, value, self.monitor[0]):
            return None
        return (<object>value.high << 64) + value.low, denominator * value.denominator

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

cdef Network _network(tuple given) except *:
    cdef Network network
    network.order, network.colours, network.ends, network.primes, network.weights, network.fields = given
    return network
