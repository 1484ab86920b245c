// Arrays of small graphs with the same numbers of vertices and edges, as tables hold them.
#pragma once

#include "monitor.hpp"

namespace magnusian {

constexpr int MAX_ORDER = 32;

// The same numbers as in core/graphs/arrays.py.
enum Kind : std::uint8_t { DIRECTED, UNDIRECTED, RED, BLUE };

struct SmallEdge {
    std::uint8_t tail, head, kind;

    bool is_parallel_to(SmallEdge other) const { return tail == other.tail && head == other.head; }
};
static_assert(sizeof(SmallEdge) == 3);

struct GraphView {
    int order, size;  // vertices and edges of each graph
    size_t count;
    const SmallEdge *edges;

    const SmallEdge *operator[](size_t i) const { return edges + i * size; }
};

struct GraphList {
    vector<SmallEdge> edges;
    vector<uint64_t> automorphisms;  // on the vertices
    vector<std::uint32_t> parents;  // the graph that each was made from
};

}  // namespace magnusian
