# cython: language_level=3, boundscheck=False
r"""
The bridge to the compiled keys, whose code is in ``cpp/``

Nothing here checks its input: ``keys.py`` prepares it.
"""

from libc.stdint cimport uint16_t
from libcpp.string cimport string

include "../../runtime/cpp/call.pxi"
include "cpp/graphs.pxi"

cdef extern from "keys.hpp" namespace "magnusian" nogil:
    string class_code(string &) except +
    void class_keys(GraphView &, uint16_t *, Monitor &) except +


cdef class Call(MonitoredCall):
    """The methods that tell isomorphism classes apart."""

    def class_code(self, string code) -> bytes:
        return class_code(code)

    def class_keys(self, int order, const uint8_t[:, :, ::1] edges, uint16_t[:, ::1] keys) -> None:
        cdef GraphView graphs = _graphs(order, edges)
        if graphs.count and graphs.size:
            with nogil:
                class_keys(graphs, &keys[0, 0], self.monitor[0])
