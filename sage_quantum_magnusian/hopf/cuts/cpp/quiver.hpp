// A quiver that is small enough to have the kernel's code.
#pragma once

#include <cstring>

#include "labelling.hpp"

namespace magnusian {

// The same number as in core/graphs/keys.py.
constexpr int MOST_EDGES = 62;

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

    uint64_t ranks() const { return ranks_of(bundles, size); }
};

}  // namespace magnusian
