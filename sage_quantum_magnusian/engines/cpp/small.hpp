// The value of a small graph in one machine word; engines/methods/small.py explains it.
#pragma once

#include <cmath>
#include <numeric>
#include <optional>

#include "chains.hpp"

namespace magnusian {

constexpr int SMALL_ORDER = 32;

inline uint64_t common_denominator(int order) {
    uint64_t multiple = 1;
    for (int q = 2; q <= order; ++q) multiple = std::lcm(multiple, uint64_t(q));
    return multiple;
}

// The linear coefficient of a network times lcm(1, ..., n), modulo the size of the unsigned Word.
template <class Word> class SmallOmega {
    using Set = std::uint32_t;
    static constexpr size_t WIDTH = Wrapping<Word>::WIDTH;

  public:
    SmallOmega(int order, Monitor &monitor) : n_(order), monitor_(monitor), weights_(order) {
        const uint64_t multiple = common_denominator(n_);
        uint64_t binomial = 1;
        Word sum = 0;
        for (int q = n_; q; --q) {
            coefficients_[q - 1] = Word(multiple / q) * Word(binomial) * Word(q % 2 ? 1 : -1);
            weights_[q - 1] = sum += coefficients_[q - 1];
            binomial = binomial * q / (n_ - q + 1);
        }
    }

    void clear() {
        std::fill_n(neighbours_, n_, 0);
        std::fill_n(tails_, n_, 0);
    }

    // The weights are those of f(u) <, =, > f(v). A directed edge starts at u, and has equal == less.
    void add_edge(int u, int v, Word less, Word equal, Word greater, bool directed) {
        if (!(neighbours_[u] >> v & 1)) before_[u][v] = before_[v][u] = equal_[u][v] = 1;
        before_[u][v] *= less;
        before_[v][u] *= greater;
        equal_[v][u] = equal_[u][v] *= equal;
        neighbours_[u] |= 1u << v;
        neighbours_[v] |= 1u << u;
        tails_[v] |= 1u << u;
        if (!directed) tails_[u] |= 1u << v;
    }

    bool is_connected() const {
        Set seen = 1;
        for (Set open = 1; open;) {
            const Set fresh = neighbours_[first(open)] & ~seen;
            open = (open & (open - 1)) | fresh;
            seen |= fresh;
        }
        return count(seen) == n_;
    }

    // Nothing, if every method needs more than `most_steps`. The edges are used up.
    std::optional<Word> value(double most_steps) {
        monitor_.tick(n_ * n_);
        const Word factor = without_constant_bundles();
        if (!factor || !is_connected()) return 0;
        Set left = ~0u >> (32 - n_);
        has_field_ = 0;
        for (int start = 0; start < n_; ++start) {
            for (int v = start; count(neighbours_[v]) == 1;) {
                left ^= 1u << v;
                v = send_message(v);
            }
        }
        if (count(left) == 1) {
            Word sum = 0;
            for (int x = 0; x < n_; ++x) sum += weights_[x] * field(first(left), x);
            return factor * sum;
        }
        const double by_subsets = sort_tails_first(left) ? subset_steps(count(left)) : HUGE_VAL;
        const double by_chains = by_subsets > FEW_STEPS ? plan_chains(left) : HUGE_VAL;
        if (std::min(by_subsets, by_chains) > most_steps) return {};
        return factor * (by_subsets <= by_chains ? subsets(count(left)) : chains(left));
    }

  private:
    // A step is a product and a sum of whole vector registers. So few are not worth a plan.
    static constexpr double FEW_STEPS = 1000;

    static int first(Set set) { return __builtin_ctz(set); }
    static int count(Set set) { return __builtin_popcount(set); }
    Word field(int v, int x) const { return has_field_ >> v & 1 ? fields_[v][x] : 1; }

    // At beta = 0 every double edge is such a bundle.
    Word without_constant_bundles() {
        Word factor = 1;
        for (int u = 0; u < n_; ++u) {
            for (Set rest = neighbours_[u] & ((1u << u) - 1); rest; rest &= rest - 1) {
                const int v = first(rest);
                if (before_[u][v] != before_[v][u] || before_[u][v] != equal_[u][v]) continue;
                factor *= equal_[u][v];
                neighbours_[u] ^= 1u << v;
                neighbours_[v] ^= 1u << u;
            }
        }
        return factor;
    }

    // Take the leaf v into the field of its neighbour, and return that neighbour.
    int send_message(int v) {
        const int parent = first(neighbours_[v]);
        neighbours_[v] = 0;
        neighbours_[parent] ^= 1u << v;
        const Word step = before_[v][parent] - before_[parent][v];
        const Word tie = equal_[v][parent] - before_[parent][v];
        Word sum = 0;
        for (int x = 0; x < n_; ++x) {
            fields_[parent][x] = field(parent, x) * (sum + tie * field(v, x));
            sum += step * field(v, x);
        }
        has_field_ |= 1u << parent;
        return parent;
    }

    bool sort_tails_first(Set left) {
        for (int i = 0; left; ++i) {
            Set open = left;
            auto highest = [&] { return 31 - __builtin_clz(open); };
            while (open && tails_[highest()] & neighbours_[highest()] & left) open ^= 1u << highest();
            if (!open) return false;
            left ^= 1u << (passes_[i] = highest());
        }
        return true;
    }

    double subset_steps(int size) const {
        return (n_ + 2.0) * (size + __builtin_ctz(WIDTH)) * double(uint64_t(1) << size) / (2 * WIDTH);
    }

    // The transfer of engines/methods/transfer.py. Both arrays start with a register of zeros.
    Word subsets(int size) {
        const size_t states = std::max(size_t(1) << size, WIDTH), stride = states + WIDTH;
        subset_weights_.resize(size * stride);
        for (int i = 0; i < size; ++i) {
            Word *weights = &subset_weights_[i * stride + WIDTH];
            std::fill_n(weights - WIDTH, 2 * WIDTH, 0);
            weights[0] = 1;
            for (int j = 0; j < size; ++j) {
                const size_t half = size_t(1) << j;
                const bool joined = neighbours_[passes_[i]] >> passes_[j] & 1;
                const Word factor = joined ? before_[passes_[j]][passes_[i]] : i != j;
                auto extend = [=](size_t s) { weights[half + s] = weights[s] * factor; };
                half < WIDTH ? along<1>(half, extend) : along<WIDTH>(half, extend);
            }
        }
        table_.assign(stride, 0);
        Word *table = &table_[WIDTH], result = 0;
        table[0] = 1;
        for (int x = 0; x < n_; ++x) {
            for (int i = 0; i < size; ++i) {
                const Word *weights = &subset_weights_[i * stride + WIDTH], h = field(passes_[i], x);
                if (h == 1)
                    pass(table, states, size_t(1) << i, [=](std::ptrdiff_t s) { return weights[s]; });
                else
                    pass(table, states, size_t(1) << i, [=](std::ptrdiff_t s) { return weights[s] * h; });
            }
            result += coefficients_[x] * table[(size_t(1) << size) - 1];
            monitor_.tick(size * states);
        }
        return result;
    }

    // A subset that holds `bit` has the weight 0, so a low bit needs no shuffle within a register:
    // whatever is read after it was changed is multiplied by 0.
    template <class Weight> static void pass(Word *table, size_t states, size_t bit, Weight weight) {
        auto extend = [=](std::ptrdiff_t s) {
            const std::ptrdiff_t smaller = s - std::ptrdiff_t(bit);
            table[s] += table[smaller] * weight(smaller);
        };
        if (bit < WIDTH)
            for (size_t s = states; s; s -= WIDTH) at_once<WIDTH>(s - WIDTH, extend);
        else
            for (size_t s = bit; s < states; s = (s + WIDTH) | bit) at_once<WIDTH>(s, extend);
    }

    // The order of chain_order in chains.py. Returns the steps that it takes.
    double plan_chains(Set left) {
        Set around[SMALL_ORDER], kernels[SMALL_ORDER];
        std::copy_n(neighbours_, n_, around);
        std::fill_n(kernels, n_, 0);
        auto rank = [&](int v) {
            const int degree = count(around[v]), made = count(kernels[v]);
            return degree == 1 ? 0 : degree != 2 ? 4 : made == 1 ? 1 : made ? 3 : 2;
        };
        const double n = n_, row = (n_ + WIDTH - 1) / WIDTH + 1;
        double steps = 0;
        int placed = 0;
        for (int v = first(left);;) {
            for (Set rest = left; rest && rank(v) > 1; rest &= rest - 1)
                if (rank(first(rest)) < rank(v)) v = first(rest);
            if (rank(v) == 4) break;
            steps += (rank(v) == 3 ? 4 * n : 8) * n * row;
            left ^= 1u << (order_[placed++] = v);
            const Set ends = around[v], swept = ends & ~kernels[v];
            for (Set rest = ends; rest; rest &= rest - 1) {
                const int u = first(rest);
                around[u] = (around[u] | ends) & ~(1u << u | 1u << v);
                kernels[u] = (kernels[u] | ends) & ~(1u << u | 1u << v);
            }
            v = first(swept ? swept : ends);
        }
        reduced_ = placed;
        Set blocked = 0;
        for (Set rest = left; rest; rest &= rest - 1) {
            const int v = first(rest);
            if (count(around[v]) != 3 || blocked >> v & 1) continue;
            blocked |= around[v];
            left ^= 1u << (order_[placed++] = v);
            steps += 2 * n * n * n * row;
        }
        stars_ = placed - reduced_;
        double colourings = 8 * row / n;
        for (; left; left &= left - 1) order_[placed++] = first(left), colourings *= n;
        return steps + colourings;
    }

    Word chains(Set left) {
        if (!chains_) chains_.emplace(Wrapping<Word>(), weights_, monitor_);
        for (Set rest = left; rest; rest &= rest - 1) {
            const int u = first(rest);
            if (has_field_ >> u & 1) chains_->multiply_field(u, fields_[u]);
            for (Set lower = neighbours_[u] & ((1u << u) - 1); lower; lower &= lower - 1) {
                const int v = first(lower);
                chains_->add_bundle(u, v, before_[v][u], equal_[u][v], before_[u][v]);
            }
        }
        return chains_->value(order_, count(left), reduced_, stars_);
    }

    const int n_;
    Monitor &monitor_;
    Word coefficients_[SMALL_ORDER];  // of the values at 1, ..., n colours
    vector<Word> weights_;  // the sums of the coefficients from each on
    Word before_[SMALL_ORDER][SMALL_ORDER];  // [u][v]: the weight of f(u) < f(v), if they are joined
    Word equal_[SMALL_ORDER][SMALL_ORDER], fields_[SMALL_ORDER][SMALL_ORDER];
    Set neighbours_[SMALL_ORDER], tails_[SMALL_ORDER], has_field_ = 0;
    int passes_[SMALL_ORDER], order_[SMALL_ORDER], reduced_ = 0, stars_ = 0;
    vector<Word> subset_weights_, table_;
    std::optional<Chains<Wrapping<Word>>> chains_;
};

struct WeightedEdge {
    int tail, head;
    std::int64_t less, equal, greater;
    bool directed;
};

// The value is high * 2^64 + low, over `denominator`.
struct SmallValue {
    std::int64_t high;
    uint64_t low, denominator;
};

template <class Word, class Signed>
bool small_value_in(int order, const vector<WeightedEdge> &edges, double most_steps, SmallValue &out,
                    Monitor &monitor) {
    SmallOmega<Word> omega(order, monitor);
    omega.clear();
    for (const WeightedEdge &e : edges)
        omega.add_edge(e.tail, e.head, e.less, e.equal, e.greater, e.directed);
    const std::optional<Word> value = omega.is_connected() ? omega.value(most_steps) : std::nullopt;
    if (!value) return false;
    const __int128 wide = Signed(*value);
    out.high = wide >> 64;
    out.low = uint64_t(wide);
    return true;
}

// False unless the tadpole-free graph is connected, and its value fits a word and is quickly found.
inline bool small_value(int order, const vector<WeightedEdge> &edges, double most_steps,
                        SmallValue &out, Monitor &monitor) {
    out.denominator = common_denominator(order);
    double bound = out.denominator;  // a bit to spare covers its rounding
    for (int k = 1; k <= order; ++k) bound *= 1.5 * k;
    for (const WeightedEdge &e : edges)
        bound *= std::max<std::int64_t>({std::abs(e.less), std::abs(e.equal), std::abs(e.greater), 1});
    if (bound < 0x1p62)
        return small_value_in<uint64_t, std::int64_t>(order, edges, most_steps, out, monitor);
    return bound < 0x1p126 &&
           small_value_in<unsigned __int128, __int128>(order, edges, most_steps, out, monitor);
}

}  // namespace magnusian
