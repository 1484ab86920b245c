// The steps that build the graphs of a table; decorations.py explains them.
//
// Each step lists the decorations of a graph in decreasing lexicographic order, and keeps the
// greatest of each orbit. The Python version does the same, so both give the same table.
#pragma once

#include <numeric>
#include <optional>
#include <stdexcept>
#include <unordered_set>

#include "bridges.hpp"
#include "orbits.hpp"

namespace magnusian {

// The same numbers as in decorations.py.
enum Step { ORIENT, THICKEN, COLOUR, DRESS };

class Decorator {
  public:
    Decorator(const GraphView &graphs, Step step, int added, int max_degree, bool irreducible,
              GraphList &out, Monitor &monitor)
        : graphs_(graphs), n_(graphs.order), step_(step), added_(added), max_degree_(max_degree),
          irreducible_(irreducible), out_(out), monitor_(monitor) {}

    void decorate(size_t parent) {
        parent_ = parent;
        edges_ = graphs_[parent];
        room_.assign(n_, max_degree_);
        for (int e = 0; e < graphs_.size; ++e) --room_[edges_[e].tail], --room_[edges_[e].head];
        list_slots();
        labelling_.search(n_, edges_, graphs_.size);
        group_size_ = labelling_.group_size;
        by_keys_ = step_ == DRESS && (!group_size_ || group_size_ > LARGEST_GROUP_FOR_ORBITS);
        if (by_keys_) seen_.clear();
        orbits_.reset(labelling_.generators, slots_);
        counts_.assign(slots_.size(), 0);
        if (step_ == ORIENT) {
            Reach reach{};
            for (int v = 0; v < n_; ++v) reach[v] = 1u << v;
            orient(0, reach);
        } else if (step_ == COLOUR) {
            colour(0);
        } else {
            Parts parts{n_, {}};
            std::iota(parts.of.begin(), parts.of.end(), 0);
            for (int e = 0; e < graphs_.size; ++e) parts = joined(parts, edges_[e]);
            if (step_ == THICKEN) parts.count = 1;  // undirected edges may yet join them
            dressed_.assign(edges_, edges_ + graphs_.size);
            dressed_.resize(graphs_.size + added_);
            bridges_.reset();
            if (irreducible_ && parts.count == 1) bridges_.emplace(n_, edges_, graphs_.size);
            distribute(0, added_, parts, bridges_ ? bridges_->all : 0);
        }
        monitor_.tick(10 * n_ * n_);
    }

  private:
    using Reach = std::array<std::uint32_t, MAX_ORDER>;

    // To walk through the orbits of a larger group, as of many isolated vertices, takes too long.
    static constexpr uint64_t LARGEST_GROUP_FOR_ORBITS = 100;

    void list_slots() {
        slots_.clear();
        multiplicities_.clear();
        // Automorphisms keep degrees, so leaving out the full vertices changes no orbit.
        for (std::uint8_t u = 0; step_ == DRESS && u < n_; ++u)
            for (std::uint8_t v = u + 1; v < n_ && room_[u] > 0; ++v)
                if (room_[v] > 0) slots_.push_back({u, v, UNDIRECTED});
        for (int i = 0; step_ != DRESS && i < graphs_.size; ++i) {
            const SmallEdge e = edges_[i];
            if (step_ == ORIENT) {
                slots_.push_back({e.head, e.tail, DIRECTED});
                slots_.push_back({e.tail, e.head, DIRECTED});
            } else if (i && e.is_parallel_to(edges_[i - 1])) {
                ++multiplicities_.back();
            } else {
                slots_.push_back(e);
                multiplicities_.push_back(1);
            }
        }
    }

    // reach[v] is the set of vertices to which a directed path leads from v.
    void orient(size_t slot, const Reach &reach) {
        if (slot == slots_.size()) return offer();
        if (orbits_.is_beaten(counts_, slot)) return;
        for (size_t s : {slot, slot + 1}) {
            const SmallEdge e = slots_[s];
            if (reach[e.head] >> e.tail & 1) continue;
            Reach next = reach;
            for (int v = 0; v < n_; ++v) next[v] |= reach[v] >> e.tail & 1 ? reach[e.head] : 0;
            counts_[s] = 1;
            orient(slot + 2, next);
            counts_[s] = 0;
        }
    }

    // The count is the number of red edges in the bundle.
    void colour(size_t slot) {
        if (slot == slots_.size()) return offer();
        for (int red = multiplicities_[slot]; red >= 0; --red) {
            counts_[slot] = red;
            colour(slot + 1);
        }
    }

    // The connected components: how many there are, and a name for that of each vertex.
    struct Parts {
        int count;
        Permutation of;
    };

    static Parts joined(Parts parts, SmallEdge e) {
        const std::uint8_t kept = parts.of[e.tail], lost = parts.of[e.head];
        if (parts.count == 1 || kept == lost) return parts;
        for (std::uint8_t &name : parts.of) name = name == lost ? kept : name;
        --parts.count;
        return parts;
    }

    // Put `left` more edges on the slots from `first` on, so that the graph is connected, and no
    // edge of the set `open` is still a bridge.
    void distribute(size_t first, int left, const Parts &parts, Bridges::Set open) {
        if (left < parts.count - 1) return;
        if (open && (!left || __builtin_popcount(open & bridges_->outermost) > 2 * left)) return;
        if (!left) return offer();
        monitor_.tick(slots_.size());
        if (orbits_.is_beaten(counts_, first)) return;
        // No vertex of an irreducible graph has a degree below 2.
        std::uint32_t lacking = 0;
        int lack = 0;
        for (int v = 0; irreducible_ && step_ == DRESS && v < n_; ++v)
            if (const int degree = max_degree_ - room_[v]; degree < 2) lacking |= 1u << v, lack += 2 - degree;
        if (lack > 2 * left || (by_keys_ && !is_new(dressed_.size() - left))) return;
        for (size_t s = first, end = slots_.size(); s < end; ++s) {
            const SmallEdge e = slots_[s];
            if (lacking) {
                if (__builtin_ctz(lacking) < e.tail) break;  // no later slot meets that vertex
                if (lack - int(lacking >> e.tail & 1) - int(lacking >> e.head & 1) > 2 * (left - 1)) continue;
            }
            int &tail_room = room_[e.tail], &head_room = room_[e.head];
            const int least = s + 1 == end ? left : 1, most = std::min({left, tail_room, head_room});
            if (most < least) continue;
            const Bridges::Set covered = open ? bridges_->above[e.tail] ^ bridges_->above[e.head] : 0;
            std::fill_n(dressed_.end() - left, most, e);
            for (int k = most; k >= least; --k) {
                counts_[s] = k;
                tail_room -= k, head_room -= k;
                if (parts.count == 1)
                    distribute(s + 1, left - k, parts, open & ~covered);
                else
                    distribute(s + 1, left - k, joined(parts, e), 0);
                tail_room += k, head_room += k;
            }
            counts_[s] = 0;
        }
    }

    // Whether the first `size` edges are the first graph of their class. If not, they are not the
    // greatest decoration of their orbit, and nor is any that adds edges on later slots.
    bool is_new(int size) {
        labelling_.search(n_, dressed_.data(), size);
        labelling_.write(code_);
        monitor_.tick(10 * n_ * n_);
        return seen_.insert(code_).second;
    }

    // The number of automorphisms of the decoration at hand, or 0 unless it is the greatest of its orbit.
    uint64_t automorphisms_if_greatest() {
        const uint64_t orbit = by_keys_ ? !orbits_.is_beaten(counts_, counts_.size()) && is_new(dressed_.size())
                                        : orbits_.size_if_greatest(counts_, monitor_);
        if (!orbit) return 0;
        const uint64_t size = by_keys_ ? labelling_.group_size : group_size_;
        if (!size) throw std::overflow_error("a graph of the table has over 2^64 automorphisms");
        return orbit == 1 ? size : size / orbit;
    }

    void offer() {
        monitor_.tick(slots_.size());
        if (irreducible_ && !bridges_ && Bridges(n_, dressed_.data(), dressed_.size()).all) return;
        const uint64_t automorphisms = automorphisms_if_greatest();
        if (!automorphisms) return;
        out_.automorphisms.push_back(automorphisms);
        out_.parents.push_back(parent_);
        vector<SmallEdge> &edges = out_.edges;
        if (step_ == DRESS) {
            edges.insert(edges.end(), dressed_.begin(), dressed_.end());
            return;
        }
        const size_t start = edges.size();
        for (size_t s = 0; s < slots_.size(); ++s) {
            auto append = [&](int count, std::uint8_t kind) {
                for (; count; --count) edges.push_back({slots_[s].tail, slots_[s].head, kind});
            };
            if (step_ == COLOUR) {
                append(counts_[s], RED);
                append(multiplicities_[s] - counts_[s], BLUE);
            } else {
                append(counts_[s] + (step_ == THICKEN ? multiplicities_[s] : 0), slots_[s].kind);
            }
        }
        if (step_ == ORIENT) label_topologically(edges.data() + start);
    }

    // Number the vertices so that every tail exceeds its head, and sort the edges.
    void label_topologically(SmallEdge *edges) const {
        std::uint32_t heads[MAX_ORDER] = {}, new_heads[MAX_ORDER] = {}, placed = 0;
        std::uint8_t position[MAX_ORDER];
        for (int e = 0; e < graphs_.size; ++e) heads[edges[e].tail] |= 1u << edges[e].head;
        for (int i = 0; i < n_; ++i) {
            std::uint32_t open = ~placed;
            while (heads[__builtin_ctz(open)] & ~placed) open &= open - 1;
            position[__builtin_ctz(open)] = i;
            placed |= open & -open;
        }
        for (int e = 0; e < graphs_.size; ++e)
            new_heads[position[edges[e].tail]] |= 1u << position[edges[e].head];
        for (std::uint8_t v = 0; v < n_; ++v)
            for (std::uint32_t rest = new_heads[v]; rest; rest &= rest - 1)
                *edges++ = {v, std::uint8_t(__builtin_ctz(rest)), DIRECTED};
    }

    const GraphView &graphs_;
    const int n_;
    const Step step_;
    const int added_, max_degree_;
    const bool irreducible_;
    GraphList &out_;
    Monitor &monitor_;

    // The graph at hand.
    size_t parent_ = 0;
    const SmallEdge *edges_ = nullptr;
    Labelling labelling_;
    uint64_t group_size_ = 1;
    bool by_keys_ = false;  // whether its decorations are told apart by their keys
    std::unordered_set<Code> seen_;
    Code code_;
    vector<SmallEdge> slots_;
    vector<int> multiplicities_, room_;  // of each slot; edges that each vertex can still take
    vector<Orbits::Count> counts_;
    Orbits orbits_;
    vector<SmallEdge> dressed_;  // its edges, and then the added ones
    std::optional<Bridges> bridges_;  // if it is connected, and they must go
};

inline void decorate(const GraphView &graphs, int step, int added, int max_degree, bool irreducible,
                     GraphList &out, Monitor &monitor) {
    Decorator decorator(graphs, Step(step), added, max_degree, irreducible, out, monitor);
    for (size_t i = 0; i < graphs.count; ++i) decorator.decorate(i);
}

}  // namespace magnusian
