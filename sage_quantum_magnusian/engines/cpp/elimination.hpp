// Summing out the vertices one by one; engines/methods/elimination.py explains it.
//
// The vertices stand in the order of their elimination, and each bundle has u < v.
// Four primes are carried together, one in each lane of a vector register.
#pragma once

#include <memory>

#include "modular.hpp"

namespace magnusian {

constexpr int LANES = 4;

struct alignas(8 * LANES) Lanes {
    double x[LANES];
};

struct LaneModuli {
    Lanes prime, inverse;

    template <class Operation> Lanes each(Operation operation) const {
        Lanes result;
#pragma GCC unroll 1  // a loop that is left whole becomes one vector instruction
        for (int i = 0; i < LANES; ++i) {
            Modulus m;
            m.prime = prime.x[i];
            m.inverse = inverse.x[i];
            result.x[i] = operation(m, i);
        }
        return result;
    }
    Lanes add(const Lanes &a, const Lanes &b) const {
        return each([&](Modulus m, int i) { return m.add(a.x[i], b.x[i]); });
    }
    Lanes subtract(const Lanes &a, const Lanes &b) const {
        return each([&](Modulus m, int i) { return m.add(a.x[i], -b.x[i]); });
    }
    Lanes multiply(const Lanes &a, const Lanes &b) const {
        return each([&](Modulus m, int i) { return m.multiply(a.x[i], b.x[i]); });
    }
};

// The value at one number of colours, modulo the primes from `first_prime` on.
class Elimination {
  public:
    Elimination(const Network &network, size_t first_prime, size_t colours, Monitor &monitor)
        : network_(network), first_prime_(first_prime), q_(colours), monitor_(monitor),
          factors_(network.order), bundles_(network.order) {
        moduli_.prime = gather([&](size_t p) { return network.primes[p]; });
        moduli_.inverse = gather([&](size_t p) { return 1 / network.primes[p]; });
        for (size_t b = 0; b < network.bundles(); ++b) {
            auto weight = [&](int i) {
                return gather([&](size_t p) { return network.weights[p][3 * b + i]; });
            };
            bundles_[network.ends[2 * b]].push_back(
                {network.ends[2 * b + 1], weight(0), weight(1), weight(2)});
        }
    }

    Lanes value() {
        Lanes result = ONE;
        for (int v = 0; v < network_.order; ++v) {
            Factor factor = eliminate(v);
            factors_[v].clear();
            if (factor.scope.empty())
                result = moduli_.multiply(result, factor.table[0]);
            else
                factors_[factor.scope[0]].push_back(std::move(factor));
        }
        return result;
    }

  private:
    static constexpr Lanes ZERO{{0, 0, 0, 0}}, ONE{{1, 1, 1, 1}};

    // A function of the colours of the vertices in `scope`, which increases; the first varies fastest.
    struct Factor {
        vector<int> scope;
        size_t size;
        std::unique_ptr<Lanes[]> table;
    };
    struct Bundle {
        int other;
        Lanes less, equal, greater;
    };

    template <class Get> Lanes gather(Get get) const {
        Lanes result;
        for (int i = 0; i < LANES; ++i)
            result.x[i] = get(std::min(first_prime_ + i, network_.primes.size() - 1));
        return result;
    }

    Factor new_factor(vector<int> scope) const {
        size_t size = 1;
        for (size_t i = 0; i < scope.size(); ++i) size *= q_;
        return {std::move(scope), size, std::unique_ptr<Lanes[]>(new Lanes[size])};
    }

    // How far the place in `factor` moves when the colour of `vertex` grows by one.
    size_t stride(const Factor &factor, int vertex) const {
        size_t result = 1;
        for (int v : factor.scope) {
            if (v == vertex) return result;
            result *= q_;
        }
        return 0;
    }

    Factor tabulated(int v, const Bundle &bundle) const {
        Factor factor = new_factor({v, bundle.other});
        for (size_t x = 0; x < q_; ++x)
            for (size_t y = 0; y < q_; ++y)
                factor.table[x * q_ + y] = y < x ? bundle.less : y == x ? bundle.equal : bundle.greater;
        return factor;
    }

    Factor eliminate(int v) {
        vector<Factor> &factors = factors_[v];
        if (network_.has_fields()) {
            factors.push_back(new_factor({v}));
            for (size_t y = 0; y < q_; ++y)
                factors.back().table[y] = gather([&](size_t p) { return network_.field(p, v, y); });
        }
        // One bundle whose other end is in no factor is summed for all colours of that end at once.
        const Bundle *swept = nullptr;
        for (const Bundle &bundle : bundles_[v]) {
            const bool is_free = std::none_of(factors.begin(), factors.end(), [&](const Factor &f) {
                return stride(f, bundle.other);
            });
            if (is_free && !swept)
                swept = &bundle;
            else
                factors.push_back(tabulated(v, bundle));
        }
        vector<int> outer;
        for (const Factor &f : factors) outer.insert(outer.end(), f.scope.begin() + 1, f.scope.end());
        std::sort(outer.begin(), outer.end());
        outer.erase(std::unique(outer.begin(), outer.end()), outer.end());
        vector<int> scope = outer;
        if (swept) scope.insert(std::upper_bound(scope.begin(), scope.end(), swept->other), swept->other);
        Factor result = new_factor(scope);
        sum_over_colours(factors, outer, swept, result);
        return result;
    }

    void sum_over_colours(const vector<Factor> &factors, const vector<int> &outer,
                          const Bundle *swept, Factor &result) {
        const LaneModuli m = moduli_;
        const size_t q = q_, count = factors.size();
        vector<size_t> strides, places(count + 1), colours(outer.size());  // the result is last
        for (int u : outer)
            for (size_t i = 0; i <= count; ++i)
                strides.push_back(stride(i < count ? factors[i] : result, u));
        const size_t swept_stride = swept ? stride(result, swept->other) : 0;
        vector<Lanes> products(q, ONE);
        for (;;) {
            const Lanes *row = count ? &factors[0].table[places[0]] : products.data();
            for (size_t i = 1; i < count; ++i) {
                const Lanes *other = &factors[i].table[places[i]];
                for (size_t y = 0; y < q; ++y) products[y] = m.multiply(row[y], other[y]);
                row = products.data();
            }
            Lanes *out = &result.table[places[count]];
            if (swept)
                sweep(row, *swept, out, swept_stride);
            else
                *out = sum(row);
            monitor_.tick(q * (count + 1));

            size_t j = 0;
            for (; j < outer.size(); ++j) {
                const bool wraps = ++colours[j] == q;
                for (size_t i = 0; i <= count; ++i)
                    places[i] += strides[j * (count + 1) + i] * (wraps ? 1 - q : 1);
                if (!wraps) break;
                colours[j] = 0;
            }
            if (j == outer.size()) return;
        }
    }

    // Six residues and a reduced sum stay below 7 * 2^50 < 2^53, so they add exactly.
    Lanes sum(const Lanes *row) const {
        Lanes total = ZERO;
        for (size_t start = 0; start < q_; start += 6) {
            Lanes part = ZERO;
            for (size_t y = start; y < std::min(q_, start + 6); ++y)
                part = moduli_.each([&](Modulus, int i) { return part.x[i] + row[y].x[i]; });
            total = moduli_.add(total, part);
        }
        return total;
    }

    // out[x] = the sum over y of row[y] times the weight of the bundle between y and x.
    void sweep(const Lanes *row, const Bundle &bundle, Lanes *out, size_t out_stride) const {
        const LaneModuli m = moduli_;
        const Lanes step = m.subtract(bundle.less, bundle.greater);
        const Lanes tie = m.subtract(bundle.equal, bundle.greater);
        Lanes running = m.multiply(sum(row), bundle.greater);
        for (size_t x = 0; x < q_; ++x) {
            out[x * out_stride] = m.add(running, m.multiply(row[x], tie));
            running = m.add(running, m.multiply(row[x], step));
        }
    }

    const Network &network_;
    const size_t first_prime_, q_;
    Monitor &monitor_;
    LaneModuli moduli_;
    vector<vector<Factor>> factors_;  // by their first vertex
    vector<vector<Bundle>> bundles_;  // likewise
};

inline Residues elimination_residues(const Network &network, bool parallel, Monitor &monitor) {
    const size_t primes = network.primes.size(), groups = (primes + LANES - 1) / LANES;
    Residues residues(primes, vector<double>(network.colours));
    monitor.for_each(groups * network.colours, parallel, [&](size_t task) {
        const size_t first = task % groups * LANES, q = network.colours - task / groups;
        vectorized([&] {
            const Lanes value = Elimination(network, first, q, monitor).value();
            for (size_t p = first; p < std::min(primes, first + LANES); ++p)
                residues[p][q - 1] = value.x[p - first];
        });
    });
    return residues;
}

}  // namespace magnusian
