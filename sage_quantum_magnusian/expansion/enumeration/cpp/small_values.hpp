// Values of many small acyclic graphs; small_values.py explains them and their bound.
#pragma once

#include <array>
#include <cstring>
#include <string>
#include <unordered_map>

#include "graphs.hpp"
#include "small.hpp"

namespace magnusian {

static_assert(MAX_ORDER == SMALL_ORDER);

// Each of `points` holds the weights plus and minus of the four kinds of edge. A graph's values at all
// points form a row; `rows` gets the distinct ones, and indices[i] says which belongs to graph i.
template <class Word>
void small_omegas_in(const GraphView &graphs, const vector<vector<std::int64_t>> &points,
                     std::uint32_t *indices, vector<std::string> &rows, Monitor &monitor) {
    SmallOmega<Word> omega(graphs.order, monitor);
    auto value_at = [&](const SmallEdge *edges, const std::int64_t *point) {
        omega.clear();
        for (const SmallEdge *e = edges; e < edges + graphs.size; ++e) {
            const Word plus = point[2 * e->kind], minus = point[2 * e->kind + 1];
            omega.add_edge(e->tail, e->head, minus, minus, plus, true);
        }
        Word value;
        auto evaluate = [&] { value = *omega.value(HUGE_VAL); };
        if constexpr (Wrapping<Word>::WIDTH > 1)
            vectorized(evaluate);
        else
            evaluate();
        return value;
    };
    std::unordered_map<std::string, std::uint32_t> known;
    std::string row(points.size() * sizeof(Word), 0);
    for (size_t i = 0; i < graphs.count; ++i) {
        for (size_t p = 0; p < points.size(); ++p) {
            const Word value = value_at(graphs[i], points[p].data());
            std::memcpy(&row[p * sizeof(Word)], &value, sizeof(Word));
        }
        const auto [place, is_new] = known.try_emplace(row, rows.size());
        if (is_new) rows.push_back(row);
        indices[i] = place->second;
    }
}

inline void small_omegas(const GraphView &graphs, const vector<vector<std::int64_t>> &points,
                         int word_bytes, std::uint32_t *indices, vector<std::string> &rows,
                         Monitor &monitor) {
    const auto run = word_bytes == 4   ? small_omegas_in<std::uint32_t>
                     : word_bytes == 8 ? small_omegas_in<uint64_t>
                                       : small_omegas_in<unsigned __int128>;
    run(graphs, points, indices, rows, monitor);
}

// The numbers of linear extensions of the directed cores, on at most 20 vertices: 20! < 2^64.
inline void linear_extensions(const GraphView &graphs, uint64_t *counts, Monitor &monitor) {
    using Heads = std::array<std::uint32_t, MAX_ORDER>;
    const std::uint32_t all = (1u << graphs.order) - 1;
    vector<uint64_t> ways(size_t(all) + 1);
    vector<std::uint32_t> ideals;
    Heads previous{};
    for (size_t i = 0; i < graphs.count; ++i) {
        Heads heads{};
        for (const SmallEdge *e = graphs[i]; e < graphs[i + 1]; ++e)
            if (e->kind != UNDIRECTED) heads[e->tail] |= 1u << e->head;
        if (i && heads == previous) {
            counts[i] = counts[i - 1];
            continue;
        }
        previous = heads;
        ideals.assign(1, 0);
        ways[0] = 1;
        for (size_t next = 0; next < ideals.size(); ++next) {
            const std::uint32_t set = ideals[next];
            for (std::uint32_t rest = all ^ set; rest; rest &= rest - 1) {
                if (heads[__builtin_ctz(rest)] & ~set) continue;
                const std::uint32_t larger = set | (rest & -rest);
                if (!ways[larger]) ideals.push_back(larger);
                ways[larger] += ways[set];
            }
        }
        counts[i] = ways[all];
        for (std::uint32_t set : ideals) ways[set] = 0;
        monitor.tick(ideals.size() * graphs.order);
    }
}

}  // namespace magnusian
