// The distinct pairs of a symmetry factor and a value in a block; make_block in blocks.py uses them.
#pragma once

#include <cstring>
#include <numeric>
#include <utility>

#include "labelling.hpp"

namespace magnusian {

using Entry = std::pair<uint64_t, std::uint32_t>;  // sigma, and the index of the value

// Equal edges are adjacent, and a run of k of them brings k!. An overflow gives 0.
inline uint64_t symmetry_factor(const SmallEdge *edges, int count, uint64_t automorphisms) {
    for (uint64_t j = 1, run = 1; j < uint64_t(count); ++j) {
        run = std::memcmp(&edges[j], &edges[j - 1], sizeof(SmallEdge)) ? 1 : run + 1;
        if (__builtin_mul_overflow(automorphisms, run, &automorphisms)) return 0;
    }
    return automorphisms;
}

// Fill `entries` in increasing order, and put the place of graph i's in places[i]. False if some
// sigma passes a word.
inline bool block_entries(const GraphView &graphs, const uint64_t *automorphisms,
                          const std::uint32_t *indices, std::uint32_t *places, vector<Entry> &entries,
                          Monitor &monitor) {
    constexpr std::uint32_t NONE = -1;
    vector<Entry> found;
    vector<std::uint32_t> table(64, NONE);
    auto slot = [&](Entry entry) -> std::uint32_t & {
        for (size_t at = scrambled(entry.first << 32 ^ entry.first >> 32 ^ entry.second);; ++at) {
            std::uint32_t &place = table[at & (table.size() - 1)];
            if (place == NONE || found[place] == entry) return place;
        }
    };
    for (size_t i = 0; i < graphs.count; ++i) {
        const Entry entry{symmetry_factor(graphs[i], graphs.size, automorphisms[i]), indices[i]};
        if (!entry.first) return false;
        std::uint32_t &place = slot(entry);
        if (place == NONE) place = found.size(), found.push_back(entry);
        places[i] = place;
        if (4 * found.size() > table.size()) {
            table.assign(4 * table.size(), NONE);
            for (size_t k = 0; k < found.size(); ++k) slot(found[k]) = k;
        }
        monitor.tick(graphs.size);
    }
    entries = found;
    std::sort(entries.begin(), entries.end());
    vector<std::uint32_t> sorted_place(found.size());
    for (size_t k = 0; k < entries.size(); ++k) sorted_place[slot(entries[k])] = k;
    for (size_t i = 0; i < graphs.count; ++i) places[i] = sorted_place[places[i]];
    return true;
}

}  // namespace magnusian
