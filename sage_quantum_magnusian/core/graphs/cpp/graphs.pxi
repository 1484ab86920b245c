# Arrays of graphs, for the kernels that take them.

from libc.stdint cimport uint8_t

cdef extern from "graphs.hpp" namespace "magnusian" nogil:
    cppclass SmallEdge:
        pass

    cppclass GraphView:
        int order, size
        size_t count
        const SmallEdge *edges


cdef GraphView _graphs(int order, const uint8_t[:, :, ::1] edges) except *:
    cdef GraphView graphs
    graphs.order = order
    graphs.count = edges.shape[0]
    graphs.size = edges.shape[1]
    graphs.edges = <const SmallEdge *>&edges[0, 0, 0] if graphs.count and graphs.size else NULL
    return graphs
