// Values of many small acyclic graphs; small_values.py explains them and their bound.
//
// Every tail exceeds its head, and parallel edges are adjacent.
#pragma once

#include <array>
#include <cstring>
#include <numeric>
#include <string>
#include <unordered_map>

#include "graphs.hpp"

namespace magnusian {

// The connected omega times lcm(1, ..., n), for given integer weights of the edges. Only sums and
// products are taken, so the steps may wrap around the unsigned Word as long as the result fits.
template <class Word> class SmallOmega {
  public:
    explicit SmallOmega(int order) : n_(order) {
        uint64_t multiple = 1, binomial = 1;
        for (int q = 1; q <= n_; ++q) multiple = std::lcm(multiple, uint64_t(q));
        for (int q = 1; q <= n_; ++q) {
            binomial = binomial * (n_ - q + 1) / q;
            coefficients_[q - 1] = Word(multiple / q) * binomial * (q % 2 ? 1 : -1);
        }
    }

    // signs[2 * kind] and signs[2 * kind + 1] are the weights plus and minus of an edge.
    Word value(const SmallEdge *edges, int count, const std::int64_t *signs, Monitor &monitor) {
        std::fill_n(neighbours_, n_, 0);
        for (const SmallEdge *e = edges; e < edges + count; ++e) {
            Word &plus = before_[e->head][e->tail], &minus = before_[e->tail][e->head];
            if (!(neighbours_[e->tail] >> e->head & 1)) plus = minus = 1;
            plus *= signs[2 * e->kind];
            minus *= signs[2 * e->kind + 1];
            if (!plus && !minus) return 0;
            neighbours_[e->tail] |= 1u << e->head;
            neighbours_[e->head] |= 1u << e->tail;
        }
        std::uint32_t left = ~0u >> (32 - n_);
        for (int v = 0; v < n_; ++v) std::fill_n(fields_[v], n_, 1);
        for (int start = 0; start < n_; ++start) {
            for (int v = start; __builtin_popcount(neighbours_[v]) == 1;) {
                left ^= 1u << v;
                v = send_message(v);
            }
        }
        monitor.tick(n_ * n_);
        return transfer(left, monitor);
    }

  private:
    // Take the leaf v into the field of its neighbour, and return that neighbour.
    int send_message(int v) {
        const int parent = __builtin_ctz(neighbours_[v]);
        neighbours_[v] = 0;
        neighbours_[parent] ^= 1u << v;
        const Word step = before_[v][parent] - before_[parent][v];
        Word sum = 0;
        for (int x = 0; x < n_; ++x) {
            if (v > parent) sum += fields_[v][x];
            fields_[parent][x] *= step * sum;
            if (v < parent) sum += fields_[v][x];
        }
        return parent;
    }

    Word transfer(std::uint32_t left, Monitor &monitor) {
        int core[MAX_ORDER], size = 0;  // tails first
        for (int v = n_ - 1; v >= 0; --v)
            if (left >> v & 1) core[size++] = v;
        const size_t subsets = size_t(1) << size;
        weights_.resize(size * subsets);
        for (int i = 0; i < size; ++i) {
            Word *weights = &weights_[i * subsets];
            weights[0] = 1;
            for (int j = 0; j < size; ++j) {
                const size_t half = size_t(1) << j;
                const bool joined = neighbours_[core[i]] >> core[j] & 1;
                const Word factor = joined ? before_[core[j]][core[i]] : 1;
                for (size_t s = 0; s < half; ++s) weights[half + s] = weights[s] * factor;
            }
        }
        table_.assign(subsets, 0);
        table_[0] = 1;
        Word result = 0;
        for (int x = 0; x < n_; ++x) {
            for (int i = 0; i < size; ++i) {
                const size_t bit = size_t(1) << i;
                const Word field = fields_[core[i]][x], *weights = &weights_[i * subsets];
                Word *table = table_.data();
                for (size_t s = 0; s < subsets; s = (s + 1 + bit) & ~bit)
                    table[s | bit] += table[s] * weights[s] * field;
            }
            result += coefficients_[x] * table_.back();
            monitor.tick(size * subsets);
        }
        return result;
    }

    const int n_;
    Word coefficients_[MAX_ORDER];
    Word before_[MAX_ORDER][MAX_ORDER];  // [u][v]: the weight of f(u) < f(v), if they are joined
    Word fields_[MAX_ORDER][MAX_ORDER];
    std::uint32_t neighbours_[MAX_ORDER];
    vector<Word> weights_, table_;
};

// Each of `points` holds the weights of the four kinds of edge. A graph's values at all points form
// a row; `rows` gets the distinct ones, and indices[i] says which belongs to graph i.
template <class Word>
void small_omegas_in(const GraphView &graphs, const vector<vector<std::int64_t>> &points,
                     std::uint32_t *indices, vector<std::string> &rows, Monitor &monitor) {
    SmallOmega<Word> omega(graphs.order);
    std::unordered_map<std::string, std::uint32_t> known;
    std::string row(points.size() * sizeof(Word), 0);
    for (size_t i = 0; i < graphs.count; ++i) {
        for (size_t p = 0; p < points.size(); ++p) {
            const Word value = omega.value(graphs[i], graphs.size, points[p].data(), monitor);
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
    const auto run = word_bytes == 8 ? small_omegas_in<uint64_t> : small_omegas_in<unsigned __int128>;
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
