// The bridges of a small graph; bridges.py explains them.
#pragma once

#include "graphs.hpp"

namespace magnusian {

// Every bridge lies in a spanning forest, where it is named by the bit of its lower vertex.
struct Bridges {
    using Set = std::uint32_t;

    Set all = 0;
    Set outermost = 0;  // those with no bridge below them
    int missing_ends = 0;
    Set above[MAX_ORDER];  // the bridges between a vertex and its root

    Bridges(int order, const SmallEdge *edges, int count) {
        Set joined[MAX_ORDER], twice[MAX_ORDER];
        std::fill_n(joined, order, 0);
        std::fill_n(twice, order, 0);
        for (const SmallEdge *e = edges; e < edges + count; ++e) {
            twice[e->tail] |= joined[e->tail] & 1u << e->head;
            twice[e->head] |= joined[e->head] & 1u << e->tail;
            joined[e->tail] |= 1u << e->head;
            joined[e->head] |= 1u << e->tail;
        }
        for (Set unseen = ~0u >> (32 - order); unseen;) {
            // `beside` is what the edges outside the forest reach from a vertex, then from a subtree.
            int queue[MAX_ORDER] = {__builtin_ctz(unseen)}, parent[MAX_ORDER], size = 1;
            Set below[MAX_ORDER], beside[MAX_ORDER];
            unseen &= unseen - 1;
            for (int i = 0; i < size; ++i) {
                const int v = queue[i];
                const Set children = joined[v] & unseen, forest = children | (i ? 1u << parent[v] : 0);
                unseen ^= children;
                below[v] = 1u << v;
                beside[v] = (joined[v] & ~forest) | twice[v];
                for (Set rest = children; rest; rest &= rest - 1)
                    parent[queue[size++] = __builtin_ctz(rest)] = v;
            }
            for (int i = size - 1; i > 0; --i) {
                const int v = queue[i];
                if (!(beside[v] & ~below[v])) {
                    if (!(all & below[v])) outermost |= 1u << v, ++missing_ends;
                    all |= 1u << v;
                }
                below[parent[v]] |= below[v];
                beside[parent[v]] |= beside[v];
            }
            int at_root = 0;
            above[queue[0]] = 0;
            for (int i = 1; i < size; ++i) {
                const int v = queue[i];
                above[v] = above[parent[v]] | (all & 1u << v);
                at_root += above[v] == 1u << v;
            }
            missing_ends += at_root == 1;
        }
    }
};

inline void missing_ends(const GraphView &graphs, std::uint8_t *counts, Monitor &monitor) {
    for (size_t i = 0; i < graphs.count; ++i) {
        counts[i] = Bridges(graphs.order, graphs[i], graphs.size).missing_ends;
        monitor.tick(10 * (graphs.order + graphs.size));
    }
}

}  // namespace magnusian
