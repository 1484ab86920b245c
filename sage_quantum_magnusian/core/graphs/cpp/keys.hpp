// The keys of one quiver and of the graphs in an array; keys.py explains them.
#pragma once

#include "labelling.hpp"

namespace magnusian {

inline Code class_code(const Code &code) {
    Labelling labelling;
    labelling.search(code[0], reinterpret_cast<const Bundle *>(code.data() + 1), code.size() / sizeof(Bundle));
    Code result;
    labelling.write(result);
    return result;
}

inline void class_keys(const GraphView &graphs, std::uint16_t *keys, Monitor &monitor) {
    Labelling labelling;
    for (size_t i = 0; i < graphs.count; ++i) {
        labelling.search(graphs.order, graphs[i], graphs.size);
        for (std::uint32_t word : labelling.key()) {
            const int tail = word >> 24, head = word >> 16 & 255, kind = word >> 8 & 255;
            for (int count = word & 255; count; --count) *keys++ = (tail * MAX_ORDER + head) * 8 + kind;
        }
        monitor.tick(10 * (graphs.order + graphs.size));
    }
}

}  // namespace magnusian
