// An exact key for the isomorphism class of a small quiver.
//
// The key is the quiver itself, in the least of the numberings that colour refinement and
// individualization lead to. Hashes only guide that search, so a collision costs time and no truth.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <map>
#include <string>
#include <vector>

namespace magnusian {

// The same numbers as in hopf/classes.py.
constexpr int MOST_VERTICES = 32, MOST_EDGES = 62;

// Equal edges. The kind is twice the rank of their label, and 1 more if they are directed.
struct Bundle {
    uint8_t tail, head, kind, count;

    bool directed() const { return kind & 1; }
    uint32_t place() const { return uint32_t(tail) << 16 | uint32_t(head) << 8 | kind; }
};

// The number of vertices, and then the four bytes of each bundle.
using Code = std::string;
using Numbering = std::array<uint8_t, MOST_VERTICES>;

struct Quiver {
    int order = 0, size = 0;  // the size counts bundles
    Bundle bundles[MOST_EDGES];

    Quiver() {}
    explicit Quiver(const Code &code) : order(code[0]), size(code.size() / sizeof(Bundle)) {
        std::memcpy(bundles, code.data() + 1, size * sizeof(Bundle));
    }

    const Bundle *begin() const { return bundles; }
    const Bundle *end() const { return bundles + size; }
    void add(int tail, int head, int kind, int count) {
        bundles[size++] = {uint8_t(tail), uint8_t(head), uint8_t(kind), uint8_t(count)};
    }

    // The ranks that occur, as bits.
    uint64_t ranks() const {
        uint64_t bits = 0;
        for (Bundle b : *this) bits |= uint64_t(1) << (b.kind >> 1);
        return bits;
    }

    void write(const Numbering &number, Code &code) const {
        Quiver sorted;
        for (Bundle b : *this) {
            b.tail = number[b.tail], b.head = number[b.head];
            if (!b.directed() && b.tail > b.head) std::swap(b.tail, b.head);
            int i = sorted.size;
            while (i && sorted.bundles[i - 1].place() > b.place()) --i;
            if (i && sorted.bundles[i - 1].place() == b.place()) {
                sorted.bundles[i - 1].count += b.count;
                continue;
            }
            for (int j = sorted.size++; j > i; --j) sorted.bundles[j] = sorted.bundles[j - 1];
            sorted.bundles[i] = b;
        }
        code.assign(1, char(order));
        code.append(reinterpret_cast<const char *>(sorted.bundles), sorted.size * sizeof(Bundle));
    }
};

// The kind, when only these ranks are counted.
inline int compressed(int kind, uint64_t ranks) {
    return 2 * __builtin_popcountll(ranks & ((uint64_t(1) << (kind >> 1)) - 1)) + (kind & 1);
}

inline uint64_t scrambled(uint64_t x) {
    for (int round = 0; round < 2; ++round) {
        x = (x + 1) * 0x9e3779b97f4a7c15;
        x ^= x >> 31;
    }
    return x;
}

// Disjoint sets of vertices. Each is named by its least member.
class Classes {
  public:
    Classes() {
        for (int v = 0; v < MOST_VERTICES; ++v) parent_[v] = v;
    }
    int find(int v) {
        while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
        return v;
    }
    void join(int u, int v) {
        u = find(u), v = find(v);
        parent_[std::max(u, v)] = std::min(u, v);
    }

  private:
    Numbering parent_;
};

// The numbering depends on the order of the ranks alone, so a minor gets the same one anywhere.
class Labelling {
  public:
    explicit Labelling(const Quiver &quiver) : quiver_(quiver), order_(quiver.order) {
        const uint64_t ranks = quiver.ranks();
        for (int i = 0; i < quiver.size; ++i) {
            const Bundle b = quiver.bundles[i];
            roles_[i] = 4 * compressed(b.kind, ranks) + 2 * (b.tail == b.head);
        }
    }

    void write(Code &code) {
        Numbering colour{};
        if (refine(colour)) return quiver_.write(colour, code);
        search(colour);
        code = leaves_.begin()->first;
    }

  private:
    using Path = std::vector<uint8_t>;
    struct Leaf {
        Numbering number;
        Path path;
    };

    // A colour is the number of vertices in earlier cells. Return whether all colours differ.
    bool refine(Numbering &colour) const {
        for (int cells = 0;;) {
            uint64_t around[MOST_VERTICES];
            std::fill_n(around, order_, 0);
            for (int i = 0; i < quiver_.size; ++i) {
                const Bundle b = quiver_.bundles[i];
                around[b.tail] += b.count * scrambled(roles_[i] << 8 | colour[b.head]);
                around[b.head] += b.count * scrambled((roles_[i] + b.directed()) << 8 | colour[b.tail]);
            }
            for (int v = 0; v < order_; ++v) around[v] = uint64_t(colour[v]) << 56 | around[v] >> 8;
            uint32_t used = 0;
            for (int v = 0; v < order_; ++v) {
                int earlier = 0;
                for (int w = 0; w < order_; ++w) earlier += around[w] < around[v];
                colour[v] = earlier;
                used |= uint32_t(1) << earlier;
            }
            const int found = __builtin_popcount(used);
            if (found == order_ || found == cells) return found == order_;
            cells = found;
        }
    }

    // Return the depth at which the search goes on. Two leaves with one code give an automorphism,
    // which shows that the branch where their paths part has been seen.
    size_t visit(const Numbering &number) {
        Code code;
        quiver_.write(number, code);
        const auto [known, is_new] = leaves_.try_emplace(code, Leaf{number, path_});
        if (is_new) return path_.size();
        Numbering vertex{}, image{};
        for (int v = 0; v < order_; ++v) vertex[number[v]] = v;
        for (int v = 0; v < order_; ++v) image[v] = vertex[known->second.number[v]];
        automorphisms_.push_back(image);
        const Path &other = known->second.path;
        return std::mismatch(path_.begin(), path_.end(), other.begin(), other.end()).first - path_.begin();
    }

    size_t search(const Numbering &colour) {
        int members[MOST_VERTICES] = {}, cell = 0;
        for (int v = 0; v < order_; ++v) ++members[colour[v]];
        while (members[cell] < 2) ++cell;
        Classes orbits;  // under the known automorphisms that fix the path
        size_t used = 0;
        for (int v = 0; v < order_; ++v) {
            if (colour[v] != cell) continue;
            for (; used < automorphisms_.size(); ++used) {
                const Numbering &image = automorphisms_[used];
                if (std::all_of(path_.begin(), path_.end(), [&](int w) { return image[w] == w; }))
                    for (int w = 0; w < order_; ++w) orbits.join(w, image[w]);
            }
            if (orbits.find(v) != v) continue;
            Numbering finer = colour;
            for (int w = 0; w < order_; ++w) finer[w] += colour[w] == cell && w != v;
            path_.push_back(v);
            const size_t depth = refine(finer) ? visit(finer) : search(finer);
            path_.pop_back();
            if (depth < path_.size()) return depth;
        }
        return path_.size();
    }

    const Quiver &quiver_;
    const int order_;
    uint32_t roles_[MOST_EDGES];
    Path path_;
    std::map<Code, Leaf> leaves_;
    std::vector<Numbering> automorphisms_;
};

inline Code canonical(const Code &code) {
    const Quiver quiver(code);
    Code result;
    Labelling(quiver).write(result);
    return result;
}

}  // namespace magnusian
