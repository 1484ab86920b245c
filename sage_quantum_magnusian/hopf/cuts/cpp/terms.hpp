// The coproduct and the antipode of a small connected quiver, as in terms.py.
//
// A class is a number, and a monomial a sorted list of them. Its power of the bullet follows from
// the numbers of vertices, so it is left out.
#pragma once

#include <unordered_map>

#include "monitor.hpp"
#include "quiver.hpp"

namespace magnusian {

constexpr uint32_t BULLET = 0;  // the class of the quiver with one vertex and no edge

// A sum of lists of numbers. Its terms keep the order in which they first came.
//
// A large sum spends its time waiting for memory. So a term lies in one piece, as its coefficient,
// its length and its numbers, and the hash of a list is the sum of those of its parts: the slot of
// a product can be fetched before the product is formed.
class Sum {
  public:
    size_t size() const { return starts_.size(); }
    const uint32_t *begin(size_t term) const { return &words_[starts_[term]] + HEAD; }
    const uint32_t *end(size_t term) const { return begin(term) + begin(term)[-1]; }
    uint64_t hash(size_t term) const { return hashes_[term]; }
    int64_t coefficient(size_t term) const { return coefficient_at(starts_[term]); }

    static uint64_t hash(const uint32_t *first, const uint32_t *last) {
        uint64_t sum = 0;
        for (; first != last; ++first) sum += scrambled(*first);
        return sum;
    }

    void fetch_slot(uint64_t hash) const { __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]); }
    void fetch_term(uint64_t hash) const { __builtin_prefetch(&words_[slots_[hash & (slots_.size() - 1)]]); }

    static uint64_t ordered_hash(const uint32_t *first, const uint32_t *last) {
        uint64_t hash = 0;
        for (; first != last; ++first) hash = scrambled(hash + *first);
        return hash;
    }

    void add(const uint32_t *first, const uint32_t *last, uint64_t hash, int64_t coefficient) {
        const size_t start = start_of(first, last, hash, 0);
        coefficient += coefficient_at(start);
        std::memcpy(&words_[start], &coefficient, sizeof coefficient);
    }

    // A sum also serves to number lists as they come, with the numbers as coefficients.
    uint32_t number(const uint32_t *first, const uint32_t *last) {
        return coefficient_at(start_of(first, last, ordered_hash(first, last), size()));
    }

    void finish() { slots_ = vector<size_t>(); }

  private:
    static constexpr int HEAD = 3;

    // Where a term lies. A new one gets this coefficient.
    size_t start_of(const uint32_t *first, const uint32_t *last, uint64_t hash, int64_t coefficient) {
        if (3 * size() >= slots_.size()) grow();
        size_t i = hash & (slots_.size() - 1);
        while (slots_[i] && !holds(slots_[i], first, last)) i = (i + 1) & (slots_.size() - 1);
        if (!slots_[i]) {
            starts_.push_back(slots_[i] = words_.size());
            hashes_.push_back(hash);
            words_.insert(words_.end(), {0, 0, uint32_t(last - first)});
            words_.insert(words_.end(), first, last);
            std::memcpy(&words_[slots_[i]], &coefficient, sizeof coefficient);
        }
        return slots_[i];
    }

    int64_t coefficient_at(size_t start) const {
        int64_t coefficient;
        std::memcpy(&coefficient, &words_[start], sizeof coefficient);
        return coefficient;
    }

    bool holds(size_t start, const uint32_t *first, const uint32_t *last) const {
        const uint32_t *word = &words_[start] + HEAD;
        if (word[-1] != uint32_t(last - first)) return false;
        while (first != last && *first == *word) ++first, ++word;
        return first == last;
    }

    void grow() {
        slots_.assign(2 * slots_.size(), 0);
        for (size_t term = 0; term < size(); ++term) {
            size_t i = hashes_[term] & (slots_.size() - 1);
            while (slots_[i]) i = (i + 1) & (slots_.size() - 1);
            slots_[i] = starts_[term];
        }
    }

    vector<uint32_t> words_{0};  // no term starts at 0, which marks a free slot
    vector<size_t> starts_, slots_ = vector<size_t>(16);
    vector<uint64_t> hashes_;
};

// Below 2^63 up to MOST_EDGES.
inline int64_t binomial(int n, int k) {
    static const auto table = [] {
        std::array<std::array<int64_t, MOST_EDGES + 1>, MOST_EDGES + 1> rows{};
        for (int i = 0; i <= MOST_EDGES; ++i)
            for (int j = 0; j <= i; ++j) rows[i][j] = j ? rows[i - 1][j - 1] + rows[i - 1][j] : 1;
        return rows;
    }();
    return table[n][k];
}

// Edges that can be exchanged: one bundle, or the equal edges from one vertex to leaves.
struct Group {
    vector<int> bundles;
    int size = 0, taken = 0;
};

inline vector<Group> groups_of(const Quiver &quiver) {
    int degree[MAX_ORDER] = {};
    for (Bundle b : quiver) degree[b.tail] += b.count, degree[b.head] += b.count;
    vector<Group> groups;
    vector<uint32_t> places;
    for (int i = 0; i < quiver.size; ++i) {
        Bundle b = quiver.bundles[i];
        if (degree[b.tail] == 1) b.tail = MAX_ORDER;
        if (degree[b.head] == 1) b.head = MAX_ORDER;
        if (!b.directed() && b.tail > b.head) std::swap(b.tail, b.head);
        const size_t k = std::find(places.begin(), places.end(), b.place()) - places.begin();
        if (k == places.size()) places.push_back(b.place()), groups.emplace_back();
        groups[k].bundles.push_back(i);
        groups[k].taken = groups[k].size += b.count;
    }
    return groups;
}

// The classes of the minors of one quiver.
class Minors {
  public:
    explicit Minors(Monitor *monitor) : monitor_(*monitor), codes_{nullptr}, group_sizes_{1} {}
    virtual ~Minors() = default;

    size_t count() const { return codes_.size(); }
    int order(uint32_t number) const { return (*codes_[number])[0]; }
    uint64_t ranks(uint32_t number) const { return Quiver(*codes_[number]).ranks(); }
    uint64_t group_size(uint32_t number) const { return group_sizes_[number]; }

    // The code of a class, with its own ranks alone.
    Code code(uint32_t number) const {
        Code result = *codes_[number];
        const uint64_t own = ranks(number);
        for (size_t i = 3; i < result.size(); i += sizeof(Bundle)) result[i] = compressed(result[i], own);
        return result;
    }

    // A term is the quotient, followed by the components of the cut-subquiver.
    const Sum *coproduct(const Code &code) { return &(coproduct_ = cuts(Quiver(code))); }

    // The absolute values of all that is added stay below the number of ordered set partitions of
    // the edges, which is below 2^63 up to 18 edges.
    const Sum *antipode(const Code &code) { return &antipode(class_of(Quiver(code))); }

  protected:
    const Code &raw_code(uint32_t number) const { return *codes_[number]; }

    uint32_t class_of(const Quiver &quiver) {
        if (!quiver.size) return BULLET;
        labelling_.search(quiver.order, quiver.bundles, quiver.size);
        labelling_.write(scratch_);
        const auto [entry, is_new] = numbers_.try_emplace(scratch_, codes_.size());
        if (is_new) codes_.push_back(&entry->first), group_sizes_.push_back(labelling_.group_size);
        return entry->second;
    }

    Monitor &monitor_;

  private:
    void add_cut(const Quiver &quiver, const int *taken, int64_t ways, Sum &sum) {
        Classes classes;
        for (int i = 0; i < quiver.size; ++i)
            if (taken[i]) classes.join(quiver.bundles[i].tail, quiver.bundles[i].head);
        Quiver quotient;
        Permutation part, place;
        for (int v = 0; v < quiver.order; ++v) {
            const int first = classes.find(v);
            part[v] = first == v ? quotient.order++ : part[first];
            Quiver &piece = pieces_[part[v]];
            if (first == v) piece.order = piece.size = 0;
            place[v] = piece.order++;
        }
        for (int i = 0; i < quiver.size; ++i) {
            const Bundle b = quiver.bundles[i];
            if (taken[i]) pieces_[part[b.tail]].add(place[b.tail], place[b.head], b.kind, taken[i]);
            if (taken[i] < b.count) quotient.add(part[b.tail], part[b.head], b.kind, b.count - taken[i]);
        }
        uint32_t term[MAX_ORDER + 1], *last = term;
        *last++ = class_of(quotient);
        for (int k = 0; k < quotient.order; ++k)
            if (pieces_[k].size) *last++ = class_of(pieces_[k]);
        std::sort(term + 1, last);
        sum.add(term, last, Sum::hash(term + 1, last) + 3 * scrambled(*term), ways);
    }

    // The largest cut-subquivers come first.
    Sum cuts(const Quiver &quiver) {
        Sum sum;
        vector<Group> groups = groups_of(quiver);
        for (;;) {
            int taken[MOST_EDGES];
            int64_t ways = 1;
            for (const Group &group : groups) {
                ways *= binomial(group.size, group.taken);
                int left = group.taken;
                for (int i : group.bundles) left -= taken[i] = std::min<int>(left, quiver.bundles[i].count);
            }
            add_cut(quiver, taken, ways, sum);
            monitor_.tick(CUT_STEPS);
            auto group = groups.rbegin();
            for (; group != groups.rend() && !group->taken; ++group) group->taken = group->size;
            if (group == groups.rend()) return sum;
            --group->taken;
        }
    }

    const Sum &antipode(uint32_t number) {
        const auto [entry, is_new] = antipodes_.try_emplace(number);
        Sum &sum = entry->second;
        uint32_t term[MOST_EDGES];
        if (is_new && number == BULLET) sum.add(term, term, 0, 1);
        if (!is_new || number == BULLET) return sum;
        const Sum all = cuts(Quiver(*codes_[number]));
        for (size_t cut = 0; cut < all.size(); ++cut) {
            const uint32_t *left = all.begin(cut) + 1;
            if (left == all.end(cut)) continue;
            const Sum &inner = antipode(left[-1]);
            const uint64_t hash = Sum::hash(left, all.end(cut));
            for (size_t k = 0; k < inner.size(); ++k) {
                if (k + 16 < inner.size()) sum.fetch_slot(hash + inner.hash(k + 16));
                if (k + 8 < inner.size()) sum.fetch_term(hash + inner.hash(k + 8));
                const uint32_t *last = std::merge(left, all.end(cut), inner.begin(k), inner.end(k), term);
                sum.add(term, last, hash + inner.hash(k), -all.coefficient(cut) * inner.coefficient(k));
            }
            monitor_.tick(inner.size());
        }
        sum.finish();
        return sum;
    }

    static constexpr int CUT_STEPS = 16;  // the same as in cost.py; adding one term is a step

    std::unordered_map<Code, uint32_t> numbers_;
    vector<const Code *> codes_;
    vector<uint64_t> group_sizes_;
    std::unordered_map<uint32_t, Sum> antipodes_;
    Sum coproduct_;
    Quiver pieces_[MAX_ORDER];
    Labelling labelling_;
    Code scratch_;
};

}  // namespace magnusian
