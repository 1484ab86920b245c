// The one search for isomorphisms among small graphs. It gives an exact key of the class, and the
// automorphisms. Tables and coproducts need millions of them, where a call into Sage for each would
// cost a hundred times more than all other work.
//
// The key is the graph itself, in the least of the numberings that colour refinement and
// individualization lead to. Hashes only guide that search, so a collision costs time and no truth.
#pragma once

#include <array>
#include <string>

#include "graphs.hpp"

namespace magnusian {

// Equal edges. The kind is twice the rank of their label, and 1 more if they are directed.
struct Bundle {
    std::uint8_t tail, head, kind, count;

    bool directed() const { return kind & 1; }
    std::uint32_t place() const { return std::uint32_t(tail) << 16 | std::uint32_t(head) << 8 | kind; }
};

// The number of vertices, and then the four bytes of each bundle.
using Code = std::string;
using Permutation = std::array<std::uint8_t, MAX_ORDER>;

inline uint64_t scrambled(uint64_t x) {
    for (int round = 0; round < 2; ++round) {
        x = (x + 1) * 0x9e3779b97f4a7c15;
        x ^= x >> 31;
    }
    return x;
}

// The ranks that occur among some bundles, as bits.
inline uint64_t ranks_of(const Bundle *bundles, int size) {
    uint64_t bits = 0;
    for (int i = 0; i < size; ++i) bits |= uint64_t(1) << (bundles[i].kind >> 1);
    return bits;
}

// The kind, when only these ranks are counted.
inline int compressed(int kind, uint64_t ranks) {
    if (!(ranks & (ranks + 1))) return kind;  // none is missing
    return 2 * __builtin_popcountll(ranks & ((uint64_t(1) << (kind >> 1)) - 1)) + (kind & 1);
}

// Disjoint sets of vertices. Each is named by its least member.
class Classes {
  public:
    Classes() {
        for (int v = 0; v < MAX_ORDER; ++v) parent_[v] = v;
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
    Permutation parent_;
};

// One object serves for one graph after another, and then allocates nothing.
//
// The numbering depends on the order of the ranks alone, so a minor gets the same one anywhere.
class Labelling {
  public:
    // The vertex permutations that preserve the edges: generators, and their number, or 0 if that
    // passes 2^64.
    vector<Permutation> generators;
    uint64_t group_size = 1;

    // Equal edges may come in several bundles, if there are at most 255 of them.
    void search(int order, const Bundle *bundles, int size) {
        bundles_.assign(bundles, bundles + size);
        start(order);
    }

    // The same for a graph of an array.
    void search(int order, const SmallEdge *edges, int size) {
        constexpr std::uint8_t kinds[] = {1, 0, 3, 5};  // the same as in keys.py
        bundles_.resize(size);
        for (int i = 0; i < size; ++i) bundles_[i] = {edges[i].tail, edges[i].head, kinds[edges[i].kind], 1};
        start(order);
    }

    // The key: the place and the count of each bundle in one word, ascending.
    const vector<std::uint32_t> &key() {
        if (leaves_.empty()) renumber(number_, least_);
        return least_;
    }

    void write(Code &code) {
        const vector<std::uint32_t> &words = key();
        code.resize(1 + sizeof(Bundle) * words.size());
        char *next = code.data();
        *next++ = order_;
        for (std::uint32_t word : words)
            for (int shift : {24, 16, 8, 0}) *next++ = word >> shift;
    }

  private:
    struct Leaf {
        uint64_t hash;
        Permutation number, path;
    };

    void start(int order) {
        order_ = order;
        const uint64_t ranks = ranks_of(bundles_.data(), bundles_.size());
        roles_.resize(bundles_.size());
        for (size_t i = 0; i < bundles_.size(); ++i) {
            const Bundle b = bundles_[i];
            roles_[i] = 4 * compressed(b.kind, ranks) + 2 * (b.tail == b.head);
        }
        generators.clear(), leaves_.clear(), leaf_keys_.clear();
        group_size = 1;
        number_ = {};
        if (!refine(number_, 1)) branch(number_, 0);
    }

    // What an edge adds to one of its ends, given its role there and the colour of the other end.
    static std::uint32_t mark(std::uint32_t role, std::uint32_t colour) {
        const uint64_t x = role << 5 | colour, y = (x + 1) * 0x9e3779b97f4a7c15;
        return (y ^ y >> 29) * 0xbf58476d1ce4e5b9 >> 32;
    }

    // A colour is the number of vertices in earlier cells, and `used` has the bit of each colour.
    // Return whether all colours differ.
    bool refine(Permutation &colour, std::uint32_t used) const {
        const int n = order_, size = bundles_.size();
        const Bundle *bundles = bundles_.data();
        const std::uint32_t *roles = roles_.data(), all = ~0u >> (32 - n);
        for (std::uint32_t before = 0; used != before && used != all;) {
            std::uint32_t around[MAX_ORDER] = {};
            for (int i = 0; i < size; ++i) {
                const Bundle b = bundles[i];
                around[b.tail] += b.count * mark(roles[i], colour[b.head]);
                around[b.head] += b.count * mark(roles[i] + b.directed(), colour[b.tail]);
            }
            std::int32_t rank[MAX_ORDER] = {};
            for (int v = 0; v < n; ++v) rank[v] = colour[v] << 26 | around[v] >> 6;
            before = used;
            for (int first = 0; first < n; first += 4) {  // four at a time, in one register
                using Four = std::int32_t __attribute__((vector_size(16)));
                const Four own = {rank[first], rank[first + 1], rank[first + 2], rank[first + 3]};
                Four earlier = {};
                for (int w = 0; w < n; ++w) earlier -= rank[w] < own;
                for (int k = 0; k < 4; ++k) used |= 1u << (colour[first + k] = earlier[k]);
            }
        }
        return used == all;
    }

    void renumber(const Permutation &number, vector<std::uint32_t> &words) const {
        words.resize(bundles_.size());
        std::transform(bundles_.begin(), bundles_.end(), words.begin(), [&](Bundle b) {
            const std::uint32_t u = number[b.tail], v = number[b.head];
            const std::uint32_t ends = b.directed() ? u << 8 | v : std::min(u << 8 | v, v << 8 | u);
            return ends << 16 | b.kind << 8 | b.count;
        });
        std::sort(words.begin(), words.end());
        size_t kept = 0;
        for (std::uint32_t word : words) {
            const std::uint32_t joined = kept ? words[kept - 1] + (word & 255) : 0;
            const bool is_joined = kept && words[kept - 1] >> 8 == word >> 8 && joined >> 8 == word >> 8;
            words[is_joined ? kept - 1 : kept++] = is_joined ? joined : word;
        }
        words.resize(kept);
    }

    // Return the depth at which the search goes on. Two leaves with one key give an automorphism,
    // which shows that the branch where their paths part has been seen.
    int visit(const Permutation &number, int depth) {
        renumber(number, words_);
        uint64_t hash = 0;
        for (std::uint32_t word : words_) hash = hash * 0x9e3779b97f4a7c15 + word;
        for (size_t k = 0; k < leaves_.size(); ++k) {
            const Leaf &known = leaves_[k];
            if (known.hash != hash) continue;
            if (!std::equal(words_.begin(), words_.end(), leaf_keys_.begin() + k * words_.size())) continue;
            Permutation vertex{}, &image = generators.emplace_back();
            for (int v = 0; v < order_; ++v) vertex[number[v]] = v;
            for (int v = 0; v < order_; ++v) image[v] = vertex[known.number[v]];
            return std::mismatch(path_.begin(), path_.begin() + depth, known.path.begin()).first - path_.begin();
        }
        if (leaves_.empty() || words_ < least_) least_ = words_;
        leaves_.push_back({hash, number, path_});
        leaf_keys_.insert(leaf_keys_.end(), words_.begin(), words_.end());
        return depth;
    }

    // Give each vertex of the first cell with several a colour of its own, in turn.
    int branch(const Permutation &colour, int depth) {
        std::uint32_t used = 0;
        for (int v = 0; v < order_; ++v) used |= 1u << colour[v];
        const int cell = __builtin_ctz(~used) - 1;
        const bool is_first_path = leaves_.empty();
        Classes orbits;  // under the known automorphisms that fix the path
        size_t joined = 0;
        for (int v = 0; v < order_; ++v) {
            if (colour[v] != cell || orbits.find(v) != v) continue;
            Permutation finer = colour;
            for (int w = 0; w < order_; ++w) finer[w] += colour[w] == cell && w != v;
            path_[depth] = v;
            const int next = refine(finer, used | 2u << cell) ? visit(finer, depth + 1) : branch(finer, depth + 1);
            if (next < depth) return next;
            for (; joined < generators.size(); ++joined) {
                const Permutation &image = generators[joined];
                if (std::all_of(path_.begin(), path_.begin() + depth, [&](int w) { return image[w] == w; }))
                    for (int w = 0; w < order_; ++w)
                        if (colour[w] == cell) orbits.join(w, image[w]);
            }
        }
        // Along the first path the orbits are now whole, and each is the index of the next stabilizer.
        if (is_first_path) {
            uint64_t orbit = 0;
            for (int v = 0; v < order_; ++v) orbit += orbits.find(v) == leaves_[0].path[depth];
            if (__builtin_mul_overflow(group_size, orbit, &group_size)) group_size = 0;
        }
        return depth;
    }

    int order_ = 0;
    vector<Bundle> bundles_;
    vector<std::uint32_t> roles_, words_, least_, leaf_keys_;
    vector<Leaf> leaves_;
    Permutation number_{}, path_{};
};

}  // namespace magnusian
