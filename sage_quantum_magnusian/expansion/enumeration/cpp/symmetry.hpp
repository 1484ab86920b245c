// The automorphisms of a small graph, and the orbits of its decorations.
//
// A table needs the groups of millions of graphs, where a call into Sage for each would cost a
// hundred times more than all other work.
#pragma once

#include <array>
#include <cstring>
#include <numeric>
#include <stdexcept>

#include "graphs.hpp"

namespace magnusian {

using Permutation = std::array<std::uint8_t, MAX_ORDER>;

inline uint64_t scrambled(uint64_t x) {
    x = (x ^ x >> 31) * 0x9e3779b97f4a7c15;
    return x ^ x >> 29;
}

// Generators and order of the group of vertex permutations that preserve the edges.
class Automorphisms {
  public:
    vector<Permutation> generators;
    uint64_t size = 1;

    Automorphisms(int order, const SmallEdge *edges, int count) : n_(order) {
        for (int v = 0; v < n_; ++v) std::fill_n(between_[v], n_, 0);
        for (const SmallEdge *e = edges; e < edges + count; ++e) {
            between_[e->tail][e->head] += uint64_t(1) << 16 * e->kind;
            if (e->kind == UNDIRECTED) between_[e->head][e->tail] += uint64_t(1) << 16 * e->kind;
        }
        if (refine_colours() == n_) return;
        choose_base();
        // From the last base point back, the generators so far generate its stabilizer.
        for (int level = n_ - 1; level >= 0; --level) {
            const int v = base_[level];
            std::uint32_t fixed = 0, orbit = 1u << v;
            for (int i = 0; i < level; ++i) fixed |= 1u << (image_[base_[i]] = base_[i]);
            for (int i = level + 1; i < n_; ++i) {
                if (orbit >> base_[i] & 1 || !extends(level, base_[i], fixed)) continue;
                generators.push_back(image_);
                orbit = closure(orbit);
            }
            if (__builtin_mul_overflow(size, uint64_t(__builtin_popcount(orbit)), &size))
                throw std::overflow_error("a graph of the table has over 2^64 automorphisms");
        }
    }

  private:
    // Colours that every automorphism preserves. They only prune, so a collision does no harm.
    int refine_colours() {
        std::fill_n(colour_, n_, 0);
        for (int classes = 1;;) {
            uint64_t next[MAX_ORDER];
            for (int v = 0; v < n_; ++v) {
                next[v] = scrambled(colour_[v]);
                for (int u = 0; u < n_; ++u)
                    if (between_[v][u] | between_[u][v])
                        next[v] += scrambled(colour_[u] + scrambled(between_[v][u]) - between_[u][v]);
            }
            std::copy_n(next, n_, colour_);
            std::sort(next, next + n_);
            const int refined = std::unique(next, next + n_) - next;
            if (refined <= classes || refined == n_) return refined;
            classes = refined;
        }
    }

    // Breadth first, so that each vertex is tied to an earlier one when its image is sought.
    void choose_base() {
        std::uint32_t seen = 0;
        for (int root = 0, count = 0, i = 0; root < n_; ++root) {
            if (seen >> root & 1) continue;
            seen |= 1u << (base_[count++] = root);
            for (; i < count; ++i)
                for (int u = 0, v = base_[i]; u < n_; ++u)
                    if (!(seen >> u & 1) && between_[v][u] | between_[u][v])
                        seen |= 1u << (base_[count++] = u);
        }
    }

    // Whether image_, known on the first `level` base points, extends with the next one sent to w.
    bool extends(int level, int w, std::uint32_t used) {
        const int v = base_[level];
        if (used >> w & 1 || colour_[v] != colour_[w]) return false;
        for (int i = 0; i < level; ++i) {
            const int u = base_[i];
            if (between_[u][v] != between_[image_[u]][w] || between_[v][u] != between_[w][image_[u]])
                return false;
        }
        image_[v] = w;
        if (level + 1 == n_) return true;
        for (int i = 0; i < n_; ++i)
            if (extends(level + 1, base_[i], used | 1u << w)) return true;
        return false;
    }

    std::uint32_t closure(std::uint32_t orbit) const {
        for (std::uint32_t old = 0; old != orbit;) {
            old = orbit;
            for (const Permutation &g : generators)
                for (int v = 0; v < n_; ++v) orbit |= (orbit >> v & 1) << g[v];
        }
        return orbit;
    }

    const int n_;
    uint64_t between_[MAX_ORDER][MAX_ORDER];  // 16 bits for the number of edges of each kind
    uint64_t colour_[MAX_ORDER];
    Permutation base_{}, image_{};
};

// A decoration puts a number on each slot, an edge that the group maps to other slots.
class Orbits {
  public:
    using Count = std::uint16_t;

    void reset(const Automorphisms &group, const vector<SmallEdge> &slots) {
        length_ = slots.size();
        actions_.clear();
        if (group.generators.empty()) return;
        Count slot_at[MAX_ORDER][MAX_ORDER];
        for (size_t s = 0; s < length_; ++s) {
            slot_at[slots[s].tail][slots[s].head] = s;
            if (slots[s].kind == UNDIRECTED) slot_at[slots[s].head][slots[s].tail] = s;
        }
        for (const Permutation &g : group.generators)
            for (SmallEdge slot : slots) actions_.push_back(slot_at[g[slot.tail]][g[slot.head]]);
    }

    // Whether a generator gives a greater decoration, whatever follows the first `known` counts.
    bool is_beaten(const vector<Count> &counts, size_t known) const {
        for (size_t a = 0; a < actions_.size(); a += length_) {
            const Count *action = &actions_[a];
            size_t s = 0;
            while (s < known && action[s] < known && counts[action[s]] == counts[s]) ++s;
            if (s < known && action[s] < known && counts[action[s]] > counts[s]) return true;
        }
        return false;
    }

    // The size of the orbit if `counts` is its lexicographically greatest member, and else 0.
    uint64_t size_if_greatest(const vector<Count> &counts, Monitor &monitor) {
        if (actions_.empty()) return 1;
        if (is_beaten(counts, length_)) return 0;
        members_.assign(counts.begin(), counts.end());
        members_.resize(2 * length_);
        size_t found = 1;
        index_.assign(16, NONE);
        insert(0);
        for (size_t i = 0; i < found; ++i) {
            for (size_t a = 0; a < actions_.size(); a += length_) {
                Count *image = member(found);
                const Count *source = member(i);
                for (size_t s = 0; s < length_; ++s) image[s] = source[actions_[a + s]];
                const auto [mine, theirs] = std::mismatch(counts.begin(), counts.end(), image);
                if (mine == counts.end()) continue;
                if (*mine < *theirs) return 0;
                if (!insert(found)) continue;
                members_.resize((++found + 1) * length_);
                if (2 * found > index_.size()) {
                    index_.assign(4 * index_.size(), NONE);
                    for (size_t j = 0; j < found; ++j) insert(j);
                }
            }
            monitor.tick(actions_.size());
        }
        return found;
    }

  private:
    static constexpr std::uint32_t NONE = -1;

    Count *member(size_t i) { return &members_[i * length_]; }

    // Enter member i in the hash table, unless an equal one is there.
    bool insert(size_t i) {
        uint64_t hash = 0;
        const Count *counts = member(i);
        size_t s = 0;
        for (uint64_t four; s + 4 <= length_; s += 4) {
            std::memcpy(&four, counts + s, sizeof four);
            hash = (hash << 7 | hash >> 57) * 33 + four;
        }
        for (; s < length_; ++s) hash = 33 * hash + counts[s];
        for (size_t place = scrambled(hash);; ++place) {
            std::uint32_t &entry = index_[place & (index_.size() - 1)];
            if (entry == NONE) return entry = i, true;
            if (!std::memcmp(member(entry), member(i), length_ * sizeof(Count))) return false;
        }
    }

    size_t length_ = 0;
    vector<Count> actions_, members_;
    vector<std::uint32_t> index_;
};

}  // namespace magnusian
