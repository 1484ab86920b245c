// Exact arithmetic modulo a prime p < 2^50 in doubles, which every vector unit multiplies quickly.
//
// A residue is an integer of absolute value at most p. For two of them let h be the rounded
// product ab, and k the integer nearest to h times the rounded 1/p. Two roundings of relative size
// 2^-53 act on |ab/p| < 2^50, so |ab/p - k| < 1/2 + 1/4 + 2^-50, and r = ab - kp is again a residue.
// A fused multiply-add gives l = ab - h exactly, with |l| <= 2^47. Another gives h - kp = r - l
// exactly, as that is an integer below 2^53. Their sum is r.
#pragma once

#include <cfloat>
#include <cstdlib>

#include "monitor.hpp"

static_assert(FLT_EVAL_METHOD == 0 && DBL_MANT_DIG == 53, "the kernel needs IEEE doubles");

namespace magnusian {

struct Modulus {
    double prime = 1, inverse = 1;

    Modulus() = default;
    explicit Modulus(double p) : prime(p), inverse(1 / p) {}

    // The integer nearest to x/p, for |x/p| < 2^51: the shift leaves no bits for a fraction.
    double quotient(double x) const {
        constexpr double shift = 0x1.8p52;
        return __builtin_fma(x, inverse, shift) - shift;
    }
    // The least residue of an integer below 2^53.
    double reduce(double x) const { return __builtin_fma(-quotient(x), prime, x); }
    double add(double a, double b) const { return reduce(a + b); }
    double multiply(double a, double b) const {
        const double h = a * b;
        return __builtin_fma(-quotient(h), prime, h) + __builtin_fma(a, b, -h);
    }
};

// vectorized(body) runs body, compiled for the widest instructions that this processor has.
#if defined(__x86_64__)
template <class Body>
__attribute__((target("avx2,fma"), flatten)) void run_with_avx2(Body &body) {
    body();
}
template <class Body> void vectorized(Body body) {
    static const bool available = __builtin_cpu_supports("avx2") &&
                                  __builtin_cpu_supports("fma") &&
                                  !std::getenv("QUANTUM_MAGNUSIAN_NO_AVX2");
    available ? run_with_avx2(body) : body();
}
#else
template <class Body> __attribute__((flatten)) void vectorized(Body body) { body(); }
#endif

// The partition function to compute: the sum, over all colourings f of the vertices by 1, ..., q,
// of the product of one weight for each bundle and one field for each vertex.
struct Network {
    int order = 0;
    int colours = 0;  // the values are wanted for q = 1, ..., colours
    vector<int> ends;  // u and v of each bundle
    vector<double> primes;
    // For each prime: each bundle's weights for f(u) < f(v), f(u) = f(v) and f(u) > f(v).
    vector<vector<double>> weights;
    // For each prime: nothing, or each vertex's field at each colour.
    vector<vector<double>> fields;

    size_t bundles() const { return ends.size() / 2; }
    bool has_fields() const { return !fields[0].empty(); }
    double field(size_t prime, int vertex, int colour) const {
        return has_fields() ? fields[prime][size_t(vertex) * colours + colour] : 1;
    }
};

// For each prime, the values at q = 1, ..., colours.
using Residues = vector<vector<double>>;

// The weights of a network on few vertices, modulo one of its primes, as matrices.
class PairWeights {
  public:
    PairWeights(const Network &network, size_t prime)
        : order_(network.order), before_(order_ * order_, 1), equal_(before_) {
        const Modulus modulus(network.primes[prime]);
        for (size_t b = 0; b < network.bundles(); ++b) {
            const int u = network.ends[2 * b], v = network.ends[2 * b + 1];
            const double *w = &network.weights[prime][3 * b];
            before_[u * order_ + v] = modulus.reduce(w[0]);
            equal_[u * order_ + v] = equal_[v * order_ + u] = modulus.reduce(w[1]);
            before_[v * order_ + u] = modulus.reduce(w[2]);
        }
    }
    double before(int u, int v) const { return before_[u * order_ + v]; }  // f(u) < f(v)
    double equal(int u, int v) const { return equal_[u * order_ + v]; }
    bool are_signs() const {
        return std::all_of(before_.begin(), before_.end(), [](double w) { return w * w <= 1; });
    }

  private:
    size_t order_;
    vector<double> before_, equal_;
};

}  // namespace magnusian
