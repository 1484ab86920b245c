// The splittings of the vertices of small quivers, as in splitting/splittings.py.
#pragma once

#include "terms.hpp"

namespace magnusian {

// Monomials and crossings are numbered as they come. A monomial is its number of vertices, followed
// by the classes of its components with edges. A crossing has a word for each passage that is taken:
// the passage, and in the lowest byte the number of its edges.
class Splittings : public Minors {
  public:
    Sum monomials, crossings;

    // `is_open` has a byte for each passage.
    Splittings(Monitor *monitor, const Code &is_open) : Minors(monitor), is_open_(is_open) {}

    uint32_t add(const Code &code) { return add(Quiver(code)); }

    // Number all acyclic quivers up to these sizes, by ascending order, with edges of these kinds.
    void add_acyclic(int vertices, int edges, const Code &kinds) {
        for (uint32_t order = 0; order <= uint32_t(vertices); ++order)
            for (size_t m = monomials.number(&order, &order + 1); m < monomials.size(); ++m)
                add_with_one_more_edge(quiver_of(m), edges, kinds);
    }

    // For these monomials, rows of five: the monomial, its left part, its right part, the crossing,
    // and the number of splittings that give them.
    const vector<int64_t> *split(size_t first, size_t last) {
        rows_.clear();
        for (size_t m = first; m < last; ++m) {
            look_at(quiver_of(m));
            find_ties();
            Sum found;
            descend(0, 0, found);
            for (size_t k = 0; k < found.size(); ++k) {
                const uint32_t *term = found.begin(k);
                rows_.insert(rows_.end(), {int64_t(m), term[0], term[1], term[2], found.coefficient(k)});
            }
        }
        return &rows_;
    }

  private:
    using Bits = uint64_t;  // a set of vertices

    static int lowest(Bits bits) { return __builtin_ctzll(bits); }
    Bits everything() const { return (Bits(1) << quiver_.order) - 1; }

    // Make each set hold the sets of its members.
    static void close(Bits *sets, int order) {
        for (int v = 0; v < order; ++v)
            for (int u = 0; u < order; ++u) sets[u] |= sets[u] >> v & 1 ? sets[v] : 0;
    }

    Quiver quiver_of(size_t m) const {
        Quiver quiver;
        for (const uint32_t *part = monomials.begin(m) + 1; part != monomials.end(m); ++part) {
            const Quiver piece(raw_code(*part));
            for (Bundle b : piece) quiver.add(b.tail + quiver.order, b.head + quiver.order, b.kind, b.count);
            quiver.order += piece.order;
        }
        quiver.order = *monomials.begin(m);
        return quiver;
    }

    void look_at(const Quiver &quiver) {
        quiver_ = quiver;
        std::fill_n(neighbours_, quiver.order, 0);
        for (Bundle b : quiver) neighbours_[b.tail] |= Bits(1) << b.head, neighbours_[b.head] |= Bits(1) << b.tail;
        ++visit_;
    }

    uint32_t add(const Quiver &quiver) {
        look_at(quiver);
        return induced(everything());
    }

    void add_with_one_more_edge(const Quiver &quiver, int most, const Code &kinds) {
        Bits reach[MAX_ORDER] = {};
        for (Bundle b : quiver) most -= b.count, reach[b.tail] |= Bits(b.directed()) << b.head;
        if (most <= 0) return;
        close(reach, quiver.order);
        for (int u = 0; u < quiver.order; ++u)
            for (int v = 0; v < quiver.order; ++v)
                for (int kind : kinds) {
                    if (kind & 1 ? u == v || reach[v] >> u & 1 : u >= v) continue;
                    Quiver larger = quiver;
                    larger.add(u, v, kind, 1);
                    add(larger);
                    monitor_.tick(1);
                }
    }

    // The same vertices are a component in many splittings, so the latest ones are remembered.
    uint32_t connected(Bits vertices) {
        Remembered &slot = remembered_[(vertices ^ vertices >> 10 ^ vertices >> 20) % REMEMBERED];
        if (slot.visit == visit_ && slot.vertices == vertices) return slot.number;
        Quiver piece;
        Permutation place;
        for (Bits rest = vertices; rest; rest &= rest - 1) place[lowest(rest)] = piece.order++;
        for (Bundle b : quiver_)
            if (vertices >> b.tail & vertices >> b.head & 1) piece.add(place[b.tail], place[b.head], b.kind, b.count);
        slot = {visit_, vertices, class_of(piece)};
        return slot.number;
    }

    uint32_t induced(Bits vertices) {
        uint32_t words[MAX_ORDER + 1], *last = words;
        *last++ = __builtin_popcountll(vertices);
        while (vertices) {
            Bits part = vertices & -vertices;
            for (Bits seen = 0; seen != part;) {
                const int v = lowest(part & ~seen);
                seen |= Bits(1) << v, part |= neighbours_[v] & vertices;
            }
            vertices &= ~part;
            if (const uint32_t number = connected(part); number != BULLET) *last++ = number;
        }
        std::sort(words + 1, last);
        return monomials.number(words, last);
    }

    void find_ties() {
        const int order = quiver_.order;
        for (int v = 0; v < order; ++v) tied_[v] = Bits(1) << v, followers_[v] = 0, around_[v].clear();
        for (Bundle b : quiver_) {
            const int passage = b.kind & ~1;
            tied_[b.head] |= Bits(!is_open_[passage]) << b.tail;
            tied_[b.tail] |= Bits(!is_open_[passage + 1]) << b.head;
            const uint32_t edge = b.kind << 8 | b.count, itself = b.tail == b.head ? MAX_ORDER : 0;
            around_[b.tail].push_back((itself ? itself : b.head) << 17 | edge);
            around_[b.head].push_back((itself ? itself : b.tail) << 17 | b.directed() << 16 | edge);
        }
        twins_.clear();
        for (int v = 0; v < order; ++v) {
            std::sort(around_[v].begin(), around_[v].end());
            const auto group = std::find_if(twins_.begin(), twins_.end(), [&](Bits bits) { return around_[lowest(bits)] == around_[v]; });
            if (group == twins_.end()) twins_.push_back(Bits(1) << v);
            else tied_[v] |= *group, *group |= Bits(1) << v;
        }
        close(tied_, order);
        for (int u = 0; u < order; ++u)
            for (Bits rest = tied_[u]; rest; rest &= rest - 1) followers_[lowest(rest)] |= Bits(1) << u;
    }

    void descend(Bits left, Bits right, Sum &found) {
        if (const Bits free = everything() & ~(left | right)) {
            descend(left | tied_[lowest(free)], right, found);
            return descend(left, right | followers_[lowest(free)], found);
        }
        uint32_t words[2 * MOST_EDGES], *last = words;
        std::fill_n(words, is_open_.size(), 0);
        for (Bundle b : quiver_)
            if ((left >> b.tail ^ left >> b.head) & 1) words[(b.kind & ~1) + (b.kind & left >> b.tail & 1)] += b.count;
        for (size_t passage = 0; passage < is_open_.size(); ++passage)
            if (words[passage]) *last++ = passage << 8 | words[passage];
        int64_t ways = 1;
        for (Bits group : twins_) ways *= binomial(__builtin_popcountll(group), __builtin_popcountll(group & left));
        const uint32_t term[] = {induced(left), induced(right), crossings.number(words, last)};
        found.add(term, term + 3, Sum::ordered_hash(term, term + 3), ways);
        monitor_.tick(1);
    }

    static constexpr int REMEMBERED = 1024;
    struct Remembered {
        uint64_t visit;
        Bits vertices;
        uint32_t number;
    };

    const Code is_open_;
    Quiver quiver_;
    // With a vertex on the left, all that are tied to it are there too; with one on the right, its followers.
    Bits neighbours_[MAX_ORDER], tied_[MAX_ORDER], followers_[MAX_ORDER];
    vector<uint32_t> around_[MAX_ORDER];
    vector<Bits> twins_;
    vector<int64_t> rows_;
    uint64_t visit_ = 0;
    Remembered remembered_[REMEMBERED] = {};
};

}  // namespace magnusian
