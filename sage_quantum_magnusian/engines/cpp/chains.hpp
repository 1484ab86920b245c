// Summing out chains at q = 0; engines/methods/chains.py explains it, and uses the same names.
#pragma once

#include <array>
#include <numeric>

#include "rings.hpp"

namespace magnusian {

// A table has a row for each colour. Rows are padded to whole vector registers; what stands in the
// padding never reaches a real place, and gets the weight 0 in the end. What does no arithmetic is
// kept out of line, since vectorized() would copy it at every call.
template <class Ring> class Chains {
    using T = typename Ring::Element;
    using Table = vector<T>;

  public:
    // The result is the sum, over the colourings, of their values times weights[the highest colour].
    [[gnu::noinline]] Chains(const Ring &ring, const vector<T> &weights, Monitor &monitor)
        : ring_(ring), n_(weights.size()), row_((n_ + Ring::WIDTH - 1) / Ring::WIDTH * Ring::WIDTH),
          area_(n_ * row_), weights_(weights), monitor_(monitor), fields_(n_), sums_(3 * row_),
          threshold_(2 * row_) {
        std::fill_n(&threshold_[row_], row_, 1);
    }

    // The weights are those of f(v) <, =, > f(u). No two bundles join the same vertices.
    [[gnu::noinline]] void add_bundle(int u, int v, T less, T equal, T greater) {
        links_.push_back({u, v, less, equal, greater, {}});
    }

    void multiply_field(int v, const T *values) {
        T *field = field_of(v);
        for (size_t x = 0; x < n_; ++x) field[x] = ring_.multiply(field[x], values[x]);
    }

    // The `count` vertices are: `reduced` ones with one or two neighbours at their turn, `stars`
    // with three, and the rest, which is not empty. Afterwards another network can be entered.
    T value(const int *vertices, int count, int reduced, int stars) {
        for (int i = 0; i < reduced; ++i) reduce(vertices[i]);
        rest_.assign(vertices + reduced + stars, vertices + count);
        for (int i = reduced; i < reduced + stars; ++i) sum_star(vertices[i]);
        return sum_rest();
    }

  private:
    // A bundle, or if it has a table a chain: the branches below[y][x] and above[y][x], and tie[x],
    // where x is the colour of u and y that of v.
    struct Link {
        int u, v;
        T less, equal, greater;
        Table table;
    };
    // A function of the colours at these places of rest_, which increase. The last varies fastest.
    struct Factor {
        int count;
        std::array<int, 3> places;
        Table table;
    };

    T *below(Link &link) const { return link.table.data(); }
    T *above(Link &link) const { return link.table.data() + area_; }
    T *tie(Link &link) const { return link.table.data() + 2 * area_; }
    int place(int v) const { return std::find(rest_.begin(), rest_.end(), v) - rest_.begin(); }

    template <class Body> static void each(size_t count, const Body &body) {
        along<Ring::WIDTH>(count, body);
    }

    void add_multiple(T *out, T factor, const T *row) const {
        each(row_, [=, r = ring_](size_t x) { out[x] = r.add(out[x], r.multiply(factor, row[x])); });
    }

    [[gnu::noinline]] T *field_of(int v) {
        if (fields_[v].empty()) fields_[v].assign(row_, 1);
        return fields_[v].data();
    }

    // Many small graphs reuse a few tables.
    [[gnu::noinline]] Table new_table(size_t size) {
        Table table;
        if (!spare_.empty()) table = std::move(spare_.back()), spare_.pop_back();
        if (table.size() < size) table.resize(size);
        return table;
    }
    [[gnu::noinline]] void release(Table &table) {
        if (!table.empty()) spare_.push_back(std::move(table));
        table.clear();
    }

    [[gnu::noinline]] void face(Link &link, int v) {
        if (link.v == v) return;
        std::swap(link.u, link.v);
        std::swap(link.less, link.greater);
        if (link.table.empty()) return;
        T *low = below(link), *high = above(link);
        for (size_t y = 0; y < n_; ++y)
            for (size_t x = 0; x < n_; ++x) std::swap(low[y * row_ + x], high[x * row_ + y]);
    }

    [[gnu::noinline]] void tabulate(Link &link) {
        if (!link.table.empty()) return;
        link.table = new_table(2 * area_ + row_);
        auto fill = [&](T *out, size_t count, T w) { each(count, [=](size_t x) { out[x] = w; }); };
        fill(below(link), area_, link.less);
        fill(above(link), area_, link.greater);
        fill(tie(link), row_, link.equal);
    }

    // Move the links of v to around_, with v as their end v.
    [[gnu::noinline]] void take_links(int v) {
        for (Link &link : around_) release(link.table);
        around_.clear();
        for (size_t i = links_.size(); i--;) {
            if (links_[i].u != v && links_[i].v != v) continue;
            around_.push_back(std::move(links_[i]));
            face(around_.back(), v);
            if (i + 1 < links_.size()) links_[i] = std::move(links_.back());
            links_.pop_back();
        }
    }

    // Make the link a chain, with the field of its end v in it.
    void absorb_field(Link &link) {
        tabulate(link);
        if (fields_[link.v].empty()) return;
        const T *field = fields_[link.v].data();
        for (size_t y = 0; y < 2 * n_; ++y) {
            T *out = below(link) + y * row_;
            const T h = field[y < n_ ? y : y - n_];
            each(row_, [=, r = ring_](size_t x) { out[x] = r.multiply(out[x], h); });
        }
        each(row_, [=, r = ring_, out = tie(link)](size_t x) { out[x] = r.multiply(out[x], field[x]); });
        fields_[link.v].clear();
    }

    [[gnu::noinline]] Table entries(Link &link) {
        tabulate(link);
        Table table = new_table(area_);
        for (size_t y = 0; y < n_; ++y) {
            T *out = &table[y * row_];
            const T *low = below(link) + y * row_, *high = above(link) + y * row_;
            each(row_, [=](size_t x) {
                const T a = low[x], b = high[x];
                out[x] = int(y) < int(x) ? a : b;
            });
            out[y] = tie(link)[y];
        }
        return table;
    }

    Table jump(Link &link) {
        Table table = entries(link);
        each(area_, [r = ring_, out = table.data(), high = above(link)](size_t x) {
            out[x] = r.subtract(out[x], high[x]);
        });
        return table;
    }

    // The sum over the colour of the end v, in the first row of sums_.
    const T *total(Link &link) {
        T *out = sums_.data();
        const T *low = below(link), *high = above(link);
        for (size_t x = 0; x < n_; ++x) out[x] = ring_.subtract(tie(link)[x], high[x * row_ + x]);
        for (size_t y = 0; y < n_; ++y, low += row_, high += row_) {
            const T *is_later = &threshold_[row_ - 1 - y];
            for (size_t start = (y + 1) / Ring::WIDTH * Ring::WIDTH; start < n_; start += Ring::WIDTH)
                at_once<Ring::WIDTH>(start, [=, r = ring_](size_t x) {
                    out[x] = r.add(out[x], is_later[x] * r.subtract(low[x], high[x]));
                });
        }
        return out;
    }

    const T *message(const Link &bundle) {
        const T step = ring_.subtract(bundle.less, bundle.greater);
        const T at_tie = ring_.subtract(bundle.equal, bundle.greater);
        Table &field = fields_[bundle.v];
        T running = 0;
        for (size_t x = 0; x < n_; ++x) {
            const T h = field.empty() ? 1 : field[x];
            sums_[x] = ring_.add(running, ring_.multiply(at_tie, h));
            running = ring_.add(running, ring_.multiply(step, h));
        }
        field.clear();
        return sums_.data();
    }

    void sweep(Link &link, const Link &bundle) {
        const T step = ring_.subtract(bundle.less, bundle.greater);
        const T at_tie = ring_.subtract(bundle.equal, bundle.greater);
        const T *sum = total(link);
        T *running = &sums_[row_], *ties = tie(link), *low = below(link);
        for (size_t x = 0; x < n_; ++x)
            ties[x] = ring_.multiply(at_tie, ring_.subtract(ties[x], low[x * row_ + x]));
        for (T *out : {low, above(link)}) {
            const T start = out == low ? bundle.greater : bundle.less;
            each(row_, [=, r = ring_](size_t x) { running[x] = r.multiply(start, sum[x]); });
            for (size_t y = 0; y < n_; ++y, out += row_)
                each(row_, [=, r = ring_](size_t x) {
                    const T old = out[x];
                    out[x] = r.add(running[x], r.multiply(at_tie, old));
                    running[x] = r.add(running[x], r.multiply(step, old));
                });
        }
        for (size_t x = 0; x < n_; ++x) ties[x] = ring_.add(ties[x], low[x * row_ + x]);
        monitor_.tick(5 * area_);
    }

    void compose(Link &first, Link &second) {
        Table jump1 = jump(first), jump2 = jump(second);
        Link result{first.u, first.v, 0, 0, 0, {}};
        tabulate(result);
        for (size_t z = 0; z < n_; ++z) {
            T *low = below(result) + z * row_, *high = above(result) + z * row_, &at_tie = tie(result)[z];
            for (size_t y = 0, at = 0; y < n_; ++y, at += row_) {
                add_multiple(high, below(second)[at + z], &jump1[at]);
                add_multiple(low, above(second)[at + z], &jump1[at]);
                if (y > z) continue;
                add_multiple(high, jump2[at + z], above(first) + at);
                add_multiple(low, jump2[at + z], below(first) + at);
                const T whole1 = ring_.add(jump1[at + z], above(first)[at + z]);
                at_tie = ring_.add(at_tie, ring_.multiply(whole1, jump2[at + z]));
                at_tie = ring_.add(at_tie, ring_.multiply(jump1[at + z], above(second)[at + z]));
            }
            monitor_.tick(3 * area_);
        }
        std::swap(first.table, result.table);
        release(result.table), release(jump1), release(jump2);
    }

    void join(Link &&link) {
        for (Link &old : links_) {
            if (std::minmax(old.u, old.v) != std::minmax(link.u, link.v)) continue;
            face(old, link.v);
            tabulate(old);
            each(2 * area_ + row_, [r = ring_, out = below(old), in = below(link)](size_t x) {
                out[x] = r.multiply(out[x], in[x]);
            });
            return release(link.table);
        }
        links_.push_back(std::move(link));
    }

    void reduce(int v) {
        take_links(v);
        if (around_.size() == 2 && around_[0].table.empty()) std::swap(around_[0], around_[1]);
        Link &first = around_[0];
        if (around_.size() == 1 && first.table.empty()) {
            monitor_.tick(3 * n_);
            return multiply_field(first.u, message(first));
        }
        absorb_field(first);
        if (around_.size() == 1) return multiply_field(first.u, total(first));
        Link &second = around_[1];
        second.table.empty() ? sweep(first, second) : compose(first, second);
        first.v = second.u;
        join(std::move(first));
    }

    void sum_star(int v) {
        take_links(v);
        for (int i : {0, 1, 0})
            if (place(around_[i].u) > place(around_[i + 1].u)) std::swap(around_[i], around_[i + 1]);
        Link &first = around_[0], &second = around_[1], &third = around_[2];
        absorb_field(first);
        Table entries1 = entries(first), entries2 = entries(second), jump3 = jump(third);
        Table table = new_table(n_ * area_);
        T *out = table.data();
        for (size_t a = 0; a < n_; ++a) {
            for (size_t b = 0; b < n_; ++b, out += row_) {
                each(row_, [=](size_t x) { out[x] = 0; });
                for (size_t y = 0, at = 0; y < n_; ++y, at += row_) {
                    const T both = ring_.multiply(entries1[at + a], entries2[at + b]);
                    add_multiple(out, both, &jump3[at]);
                    if (y > std::max(a, b)) continue;
                    const T high = ring_.multiply(above(first)[at + a], above(second)[at + b]);
                    add_multiple(out, ring_.subtract(both, high), above(third) + at);
                }
                monitor_.tick(2 * area_);
            }
        }
        factors_.push_back({3, {place(first.u), place(second.u), place(third.u)}, std::move(table)});
        release(entries1), release(entries2), release(jump3);
    }

    // The row of a factor that the colours of all its places but the last select.
    const T *row_of(const Factor &factor, const vector<size_t> &colours) const {
        size_t row = 0;
        for (int i = 0; i + 1 < factor.count; ++i) row = row * n_ + colours[factor.places[i]];
        return &factor.table[row * row_];
    }

    [[gnu::noinline]] void make_factors() {
        for (Link &link : links_) {
            face(link, place(link.u) < place(link.v) ? link.u : link.v);
            factors_.push_back({2, {place(link.v), place(link.u)}, entries(link)});
            release(link.table);
        }
        links_.clear();
        const int last = rest_.size() - 1;
        for (int i = 0; i <= last; ++i) {
            Table &field = fields_[rest_[i]];
            if (field.empty()) continue;
            factors_.push_back({1, {i}, new_table(row_)});
            std::copy_n(field.begin(), row_, factors_.back().table.begin());
            field.clear();
        }
        colours_.assign(last + 1, 0);
        partial_.assign(last + 1, 1);  // [i]: the factors that end before the place i
        // Row m holds the weights of the last vertex's colours, if the others' highest is m.
        for (size_t m = highest_.size() / row_; m < (last ? n_ : 1); ++m)
            for (size_t x = 0; x < row_; ++x)
                highest_.push_back(x < n_ ? weights_[std::max(m, x)] : 0);
    }

    T sum_rest() {
        make_factors();
        const int last = rest_.size() - 1;
        T *sum = &sums_[row_], *product = &sums_[2 * row_];
        each(row_, [=](size_t x) { sum[x] = 0; });
        for (int changed = 0; changed >= 0;) {
            for (int i = changed; i < last; ++i) {
                T value = partial_[i];
                for (const Factor &f : factors_)
                    if (f.places[f.count - 1] == i) value = ring_.multiply(value, row_of(f, colours_)[colours_[i]]);
                partial_[i + 1] = value;
            }
            const T *row = &highest_[*std::max_element(colours_.begin(), colours_.end()) * row_];
            for (const Factor &f : factors_) {
                if (f.places[f.count - 1] != last) continue;
                each(row_, [=, r = ring_, other = row_of(f, colours_)](size_t x) {
                    product[x] = r.multiply(row[x], other[x]);
                });
                row = product;
            }
            add_multiple(sum, partial_[last], row);
            monitor_.tick(4 * row_);
            for (changed = last - 1; changed >= 0 && ++colours_[changed] == n_;) colours_[changed--] = 0;
        }
        for (Factor &factor : factors_) release(factor.table);
        factors_.clear();
        T result = 0;
        for (size_t x = 0; x < n_; ++x) result = ring_.add(result, sum[x]);
        return result;
    }

    const Ring ring_;
    const size_t n_, row_, area_;
    const Table weights_;
    Monitor &monitor_;
    vector<Table> fields_, spare_;  // an empty field is 1
    Table sums_, threshold_, highest_, partial_;  // the threshold is a row of 0, and a row of 1
    vector<Link> links_, around_;
    vector<Factor> factors_;
    vector<int> rest_;
    vector<size_t> colours_;
};

// One value for each prime. The vertices stand in the order in which they are summed out.
inline Residues chain_residues(const Network &network, const Residues &weights, int reduced, int stars,
                               bool parallel, Monitor &monitor) {
    vector<int> vertices(network.order);
    std::iota(vertices.begin(), vertices.end(), 0);
    Residues residues(network.primes.size());
    monitor.for_each(residues.size(), parallel, [&](size_t p) {
        Chains<PrimeField> chains(PrimeField(network.primes[p]), weights[p], monitor);
        for (size_t b = 0; b < network.bundles(); ++b) {
            const double *w = &network.weights[p][3 * b];
            chains.add_bundle(network.ends[2 * b + 1], network.ends[2 * b], w[0], w[1], w[2]);
        }
        vectorized([&] { residues[p] = {chains.value(vertices.data(), network.order, reduced, stars)}; });
    });
    return residues;
}

}  // namespace magnusian
