// The two kinds of arithmetic in which a method can be run: modulo a prime, or modulo a power of 2.
//
// WIDTH is the number of a ring's elements that fill a vector register.
#pragma once

#include "modular.hpp"

namespace magnusian {

struct PrimeField : Modulus {
    using Element = double;
    static constexpr size_t WIDTH = 4;

    using Modulus::Modulus;
    double subtract(double a, double b) const { return add(a, -b); }
};

// An unsigned word. Sums and products may wrap around, as long as the final result fits.
template <class Word> struct Wrapping {
    using Element = Word;
    static constexpr size_t WIDTH = sizeof(Word) <= 8 ? 32 / sizeof(Word) : 1;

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
