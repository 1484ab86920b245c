// The two kinds of arithmetic in which a method can be run: modulo primes, or modulo a power of 2.
//
// WIDTH is the number of a ring's elements that fill a vector register.
#pragma once

#include "modular.hpp"

namespace magnusian {

constexpr int LANES = 4;

struct alignas(8 * LANES) Lanes {
    double x[LANES];
};

// Four primes from `first` on, one in each lane of a vector register. The last prime fills spare lanes.
struct LaneModuli {
    using Element = Lanes;
    static constexpr size_t WIDTH = 1;
    static constexpr Lanes ZERO{{0, 0, 0, 0}}, ONE{{1, 1, 1, 1}};

    Lanes prime, inverse;
    size_t first;

    LaneModuli(const vector<double> &primes, size_t first) : first(first) {
        for (int i = 0; i < LANES; ++i) {
            prime.x[i] = primes[std::min(first + i, primes.size() - 1)];
            inverse.x[i] = 1 / prime.x[i];
        }
    }

    // One number, from a list of residues for each prime.
    Lanes gather(const Residues &residues, size_t place) const {
        Lanes result;
        for (int i = 0; i < LANES; ++i)
            result.x[i] = residues[std::min(first + i, residues.size() - 1)][place];
        return result;
    }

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

// An unsigned word. Sums and products may wrap around, as long as the final result fits.
template <class Word> struct Wrapping {
    using Element = Word;
    static constexpr size_t WIDTH = sizeof(Word) <= 8 ? 32 / sizeof(Word) : 1;
    static constexpr Word ZERO = 0, ONE = 1;

    static Word add(Word a, Word b) { return a + b; }
    static Word subtract(Word a, Word b) { return a - b; }
    static Word multiply(Word a, Word b) { return a * b; }
};

// Run body(start), ..., body(start + WIDTH - 1), which must not depend on one another.
template <size_t WIDTH, class Body> void at_once(size_t start, const Body &body) {
#ifndef __clang__
#pragma GCC ivdep
#pragma GCC unroll 1
#endif
    for (size_t i = 0; i < WIDTH; ++i) body(start + i);
}

// The same for 0, ..., count - 1, where WIDTH divides count.
template <size_t WIDTH, class Body> void along(size_t count, const Body &body) {
    for (size_t start = 0; start < count; start += WIDTH) at_once<WIDTH>(start, body);
}

}  // namespace magnusian
