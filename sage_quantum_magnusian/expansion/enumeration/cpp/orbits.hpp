// The orbits of a small graph's decorations under its automorphisms.
#pragma once

#include <cstring>

#include "labelling.hpp"

namespace magnusian {

// A decoration puts a number on each slot, an edge that the group maps to other slots.
class Orbits {
  public:
    using Count = std::uint16_t;

    void reset(const vector<Permutation> &generators, const vector<SmallEdge> &slots) {
        length_ = slots.size();
        actions_.clear();
        if (generators.empty()) return;
        Count slot_at[MAX_ORDER][MAX_ORDER];
        for (size_t s = 0; s < length_; ++s) {
            slot_at[slots[s].tail][slots[s].head] = s;
            if (slots[s].kind == UNDIRECTED) slot_at[slots[s].head][slots[s].tail] = s;
        }
        for (const Permutation &g : generators)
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
