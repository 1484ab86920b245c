// The transfer over all vertex subsets; engines/methods/transfer.py explains it.
//
// The first vertices of the network are acyclic and stand in the order of their passes. The last
// `feedback` ones meet every directed cycle. A table over the subsets is cut into rows: the low
// bits of a subset choose the place in a row, and the high bits the row.
#pragma once

#include <cstring>
#include <memory>

#include "modular.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace magnusian {

// Uninitialized doubles. Large tables ask for huge pages, as their rows are read far apart.
class Table {
  public:
    explicit Table(size_t size) {
        const size_t huge_page = 1 << 21, bytes = std::max<size_t>(size, 1) * sizeof(double);
        void *memory = nullptr;
        if (posix_memalign(&memory, bytes >= huge_page ? huge_page : 64, bytes))
            throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
        if (bytes >= huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
        data_.reset(static_cast<double *>(memory));
    }
    double *data() const { return data_.get(); }

  private:
    struct Free {
        void operator()(double *memory) const { std::free(memory); }
    };
    std::unique_ptr<double, Free> data_;
};

class Transfer {
  public:
    Transfer(const Network &network, size_t prime, int feedback, bool parallel, Monitor &monitor)
        : network_(network), prime_(prime), modulus_(network.primes[prime]),
          weights_(network, prime), order_(network.order), acyclic_(order_ - feedback),
          low_(std::min(acyclic_, ROW_BITS)), high_(acyclic_ - low_), row_(size_t(1) << low_),
          signs_(!feedback && !network.has_fields() && weights_.are_signs()), parallel_(parallel),
          monitor_(monitor), low_weights_(acyclic_ * row_, 1) {
        vectorized([&] {
            for (int v = 0; v < acyclic_; ++v)
                for (int u = 0; u < low_; ++u)
                    double_up(&low_weights_[v * row_], u, 1, weights_.before(u, v));
        });
    }

    // An acyclic network, one colour at a time. Needs one table.
    vector<double> by_single_colours(double *table) {
        vector<double> values;
        start(table, acyclic_);
        for (int colour = 0; colour < network_.colours; ++colour) {
            add_colour(table, fields(colour).data());
            values.push_back(table[(size_t(1) << order_) - 1]);
        }
        return values;
    }

    // An acyclic network without fields, by meeting in the middle: half of the colours suffice.
    vector<double> by_halves(double *table, double *previous) {
        vector<double> values;
        const vector<double> ones = fields(0);
        start(table, acyclic_);
        while (int(values.size()) < network_.colours) {
            add_colour(table, ones.data(), previous);
            const auto [odd, even] = join(table, previous);
            values.insert(values.end(), {odd, even});
        }
        values.resize(network_.colours);
        return values;
    }

    // Any network. Needs two tables.
    vector<double> with_feedback(double *table, double *next) {
        vector<double> values;
        const Table scratch(size_t(1) << acyclic_);
        start(table, order_);
        for (int colour = 0; colour < network_.colours; ++colour) {
            start(next, order_);
            next[0] = 0;
            Branch branch{table, next, scratch.data(), fields(colour), {}};
            branch.scales.assign(order_ - acyclic_ + 1, branch.fields);
            place_feedback(branch, 0, 0, 0, 1);
            std::swap(table, next);
            values.push_back(table[(size_t(1) << order_) - 1]);
        }
        return values;
    }

  private:
    // A row is 8 kB, and a group of rows 256 kB: the sizes of the two nearest caches.
    static constexpr int ROW_BITS = 10, GROUP_BITS = 5;

    vector<double> fields(int colour) const {
        vector<double> result(order_);
        for (int v = 0; v < order_; ++v) result[v] = network_.field(prime_, v, colour);
        return result;
    }

    // Extend a table of products from the subsets of u bits to those of u + 1 bits.
    void double_up(double *products, int u, double without, double with) const {
        const Modulus m = modulus_;
        const size_t half = size_t(1) << u;
        for (size_t i = 0; i < half; ++i) products[half + i] = m.multiply(products[i], with);
        if (without != 1)
            for (size_t i = 0; i < half; ++i) products[i] = m.multiply(products[i], without);
    }

    template <class Body> void for_each(size_t count, const Body &body) {
        if (count == 1) return vectorized([&] { body(0); });
        monitor_.for_each(count, parallel_, [&](size_t i) { vectorized([&] { body(i); }); });
    }

    // The table for no colours: 1 at the empty set.
    void start(double *table, int bits) {
        const int piece = std::min(bits, ROW_BITS + GROUP_BITS);
        for_each(size_t(1) << (bits - piece), [&](size_t i) {
            std::memset(table + (i << piece), 0, sizeof(double) << piece);
            monitor_.tick(size_t(1) << piece);
        });
        table[0] = 1;
    }

    // The factor for placing v after the high vertices in `row`.
    double high_weight(int v, size_t row, double weight) const {
        for (; row; row &= row - 1) {
            const double w = weights_.before(low_ + __builtin_ctzll(row), v);
            if (w != 1) weight = signs_ ? weight * w : modulus_.multiply(weight, w);
        }
        return weight;
    }

    template <bool Signs>
    static void add_weighted(Modulus m, double *__restrict to, const double *__restrict from,
                             const double *__restrict weights, double scale, size_t count) {
        for (size_t i = 0; i < count; ++i) {
            to[i] = Signs ? m.reduce(__builtin_fma(from[i], weights[i] * scale, to[i]))
                          : m.add(to[i], m.multiply(from[i], m.multiply(weights[i], scale)));
        }
    }

    // The passes inside a row. V is a constant, so that the short inner loops are unrolled.
    template <bool Signs, int V = 0>
    void low_passes(double *entries, size_t row, const double *scales) const {
        if constexpr (V < ROW_BITS) {
            if (V >= low_) return;
            constexpr size_t half = size_t(1) << V;
            const Modulus m = modulus_;
            const double scale = high_weight(V, row, scales[V]);
            const double *weights = &low_weights_[V * row_];
            for (size_t i = 0, end = row_; i < end; i += 2 * half)
                add_weighted<Signs>(m, entries + i + half, entries + i, weights + i, scale, half);
            low_passes<Signs, V + 1>(entries, row, scales);
        }
    }

    // The passes of `bits` high vertices from `first` on, for the rows that they connect.
    template <bool Signs>
    void group_passes(double *table, const double *scales, double *copy, int first, int bits,
                      size_t group) const {
        const size_t below = group & ((size_t(1) << first) - 1);
        const size_t base = (group - below) << bits | below, rows = size_t(1) << bits;
        for (size_t row = base; first == 0 && row < base + rows; ++row) {
            if (copy) std::memcpy(copy + row * row_, table + row * row_, row_ * sizeof(double));
            low_passes<Signs>(table + row * row_, row, scales);
        }
        for (int bit = 0; bit < bits; ++bit) {
            const int v = low_ + first + bit;
            for (size_t i = 0; i < rows; ++i) {
                if (i >> bit & 1) continue;
                const size_t row = base | i << first;
                double *from = table + row * row_;
                add_weighted<Signs>(modulus_, from + (size_t(1) << v), from,
                                    &low_weights_[v * row_], high_weight(v, row, scales[v]), row_);
            }
        }
        monitor_.tick(rows * row_ * (bits + (first ? 0 : low_)) / 2);
    }

    // One pass for each acyclic vertex. The old table is kept in `copy`, if that is given.
    void add_colour(double *table, const double *scales, double *copy = nullptr) {
        int first = 0;
        do {
            const int bits = std::min(GROUP_BITS, high_ - first);
            for_each(size_t(1) << (high_ - bits), [&](size_t group) {
                signs_ ? group_passes<true>(table, scales, copy, first, bits, group)
                       : group_passes<false>(table, scales, copy, first, bits, group);
            });
            first += bits;
        } while (first < high_);
    }

    // For each subset in a row: the weight of the bundles that leave it and have a high end.
    void high_cuts(double *cuts, size_t row) const {
        cuts[0] = 1;
        for (int v = low_; v < order_; ++v)
            if (!(row >> (v - low_) & 1)) cuts[0] = high_weight(v, row, cuts[0]);
        for (int u = 0; u < low_; ++u) {
            double inside = 1;
            for (int v = low_; v < order_; ++v)
                if (!(row >> (v - low_) & 1))
                    inside = modulus_.multiply(inside, weights_.before(u, v));
            double_up(cuts, u, high_weight(u, row, 1), inside);
        }
    }

    // For each subset of the low vertices: the weight of the bundles to the other low vertices.
    vector<double> low_cuts() const {
        vector<double> cuts(row_, 1), leaving(row_);
        for (int v = 0; v < low_; ++v) {
            leaving[0] = 1;
            for (int u = 0; u < v; ++u) double_up(leaving.data(), u, weights_.before(v, u), 1);
            for (size_t i = 0, half = size_t(1) << v; i < half; ++i) {
                cuts[half + i] = modulus_.multiply(cuts[i], leaving[i]);
                cuts[i] = modulus_.multiply(cuts[i], low_weights_[v * row_ + i]);
            }
        }
        return cuts;
    }

    // The sums over S of table[S] cut(S) other[complement of S], for other = previous and table.
    std::pair<double, double> join(const double *table, const double *previous) {
        vector<double> inner;
        vectorized([&] { inner = low_cuts(); });
        const int bits = std::min(GROUP_BITS, high_);
        const size_t groups = size_t(1) << (high_ - bits), full = (size_t(1) << order_) - 1;
        vector<double> odd(groups), even(groups);
        for_each(groups, [&](size_t group) {
            const Modulus m = modulus_;
            const size_t length = row_;
            double cuts[1 << ROW_BITS], odds[1 << ROW_BITS] = {}, evens[1 << ROW_BITS] = {};
            for (size_t row = group << bits; row < (group + 1) << bits; ++row) {
                high_cuts(cuts, row);
                const size_t offset = row * length;
                for (size_t i = 0; i < length; ++i) {
                    const double x = m.multiply(table[offset + i], m.multiply(cuts[i], inner[i]));
                    odds[i] = m.add(odds[i], m.multiply(x, previous[full - offset - i]));
                    evens[i] = m.add(evens[i], m.multiply(x, table[full - offset - i]));
                }
            }
            odd[group] = sum(odds, length);
            even[group] = sum(evens, length);
            monitor_.tick(length << bits);
        });
        return {sum(odd.data(), groups), sum(even.data(), groups)};
    }

    // The sum of 2^k residues, which are overwritten.
    double sum(double *terms, size_t count) const {
        const Modulus m = modulus_;
        for (size_t half = count / 2; half; half /= 2)
            for (size_t i = 0; i < half; ++i) terms[i] = m.add(terms[i], terms[half + i]);
        return terms[0];
    }

    struct Branch {
        const double *table;
        double *next, *scratch;
        vector<double> fields;
        // scales[i][v]: the field of the acyclic v, times its bundles to the first i feedback vertices.
        vector<vector<double>> scales;
    };

    // Give each feedback vertex from the i-th on an earlier colour, this colour or a later one.
    // A bundle between two of them counts when the first of its ends gets its colour.
    void place_feedback(Branch &branch, int i, size_t earlier, size_t same, double weight) {
        if (weight == 0) return;
        const int f = acyclic_ + i;
        if (f == order_) return finish_branch(branch, earlier, same, weight);
        double if_same = branch.fields[f], if_later = 1;
        auto times = [&](double a, double b) { return b == 1 ? a : modulus_.multiply(a, b); };
        vectorized([&] {
            for (int j = 0; j < i; ++j) {
                const int g = acyclic_ + j;
                if (same >> j & 1) {
                    if_same = times(if_same, weights_.equal(f, g));
                    if_later = times(if_later, weights_.before(g, f));
                } else if (!(earlier >> j & 1)) {
                    if_same = times(if_same, weights_.before(f, g));
                }
            }
        });
        auto descend = [&](size_t now_earlier, size_t now_same, double factor, auto bundle) {
            vectorized([&] {
                factor = times(weight, factor);
                for (int v = 0; v < acyclic_; ++v)
                    branch.scales[i + 1][v] = times(branch.scales[i][v], bundle(v));
            });
            place_feedback(branch, i + 1, now_earlier, now_same, factor);
        };
        const size_t bit = size_t(1) << i;
        descend(earlier | bit, same, 1, [&](int v) { return weights_.before(f, v); });
        descend(earlier, same | bit, if_same, [&](int v) { return weights_.equal(f, v); });
        descend(earlier, same, if_later, [&](int v) { return weights_.before(v, f); });
    }

    void finish_branch(Branch &branch, size_t earlier, size_t same, double weight) {
        const int piece = std::min(acyclic_, ROW_BITS + GROUP_BITS);
        const size_t pieces = size_t(1) << (acyclic_ - piece), length = size_t(1) << piece;
        for_each(pieces, [&](size_t p) {
            std::memcpy(branch.scratch + p * length, branch.table + (earlier << acyclic_) + p * length,
                        length * sizeof(double));
            monitor_.tick(1);
        });
        add_colour(branch.scratch, branch.scales.back().data());
        for_each(pieces, [&](size_t p) {
            const Modulus m = modulus_;
            const double *__restrict from = branch.scratch + p * length, scale = weight;
            double *__restrict to = branch.next + ((earlier | same) << acyclic_) + p * length;
            for (size_t s = 0; s < length; ++s) to[s] = m.add(to[s], m.multiply(from[s], scale));
            monitor_.tick(length + 100);
        });
    }

    const Network &network_;
    const size_t prime_;
    const Modulus modulus_;
    const PairWeights weights_;
    const int order_, acyclic_, low_, high_;
    const size_t row_;
    const bool signs_, parallel_;
    Monitor &monitor_;
    vector<double> low_weights_;  // [v][S]: the factor for placing v after the low vertices in S
};

// With `halves`, an acyclic network without fields is joined in the middle, for twice the memory.
// The threads share out the primes if `by_primes`, with tables of their own, and else the rows.
inline Residues transfer_residues(const Network &network, int feedback, bool halves, bool by_primes,
                                  Monitor &monitor) {
    Residues residues(network.primes.size());
    const size_t size = size_t(1) << network.order;
    const size_t lanes = by_primes ? std::min<size_t>(monitor.threads(), residues.size()) : 1;
    const bool by_rows = lanes == 1 && network.order - feedback > 16;
    monitor.for_each(lanes, true, [&](size_t lane) {
        const Table first(size), second(halves || feedback ? size : 0);
        for (size_t prime = lane; prime < residues.size(); prime += lanes) {
            Transfer transfer(network, prime, feedback, by_rows, monitor);
            residues[prime] = feedback ? transfer.with_feedback(first.data(), second.data())
                              : halves ? transfer.by_halves(first.data(), second.data())
                                       : transfer.by_single_colours(first.data());
        }
    });
    return residues;
}

}  // namespace magnusian
