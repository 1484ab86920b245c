// The text of the terms of a block; _rendered() in formats/support/rendering.py is its twin.
#pragma once

#include <cstring>

#include "graphs.hpp"

namespace magnusian {

// Short texts, stored so that each can be copied in whole chunks.
class Texts {
  public:
    static constexpr size_t CHUNK = 16;

    size_t longest = 0;

    // The texts stand one after the other, each filled up to `width` with zeros.
    Texts(const char *padded, size_t count, size_t width) : width_(width), bytes_(count * width + CHUNK) {
        std::memcpy(bytes_.data(), padded, count * width);
        for (size_t i = 0; i < count; ++i) {
            sizes_.push_back(padded[i * width] ? strnlen(padded + i * width, width) : 0);
            longest = std::max(longest, sizes_.back());
        }
    }

    // Up to CHUNK bytes after the returned end are spoiled.
    char *put(size_t i, char *out) const {
        const size_t size = sizes_[i];
        const char *text = bytes_.data() + i * width_;
        for (size_t k = 0; k < size; k += CHUNK) std::memcpy(out + k, text + k, CHUNK);
        return out + size;
    }

  private:
    size_t width_;
    vector<char> bytes_;
    vector<size_t> sizes_;
};

inline size_t room_for_terms(const GraphView &graphs, const Texts &edges, const Texts &joints,
                             const Texts &endings) {
    const size_t line = graphs.size * edges.longest + (graphs.size + 1) * joints.longest;
    return graphs.count * (line + endings.longest) + Texts::CHUNK;
}

// Returns the size of the text.
inline size_t render_terms(const GraphView &graphs, const std::uint32_t *indices, const Texts &edges,
                           const Texts &joints, const Texts &endings, char *start) {
    char *out = start;
    for (size_t i = 0; i < graphs.count; ++i) {
        out = joints.put(0, out);
        for (int j = 0; j < graphs.size; ++j) {
            const SmallEdge e = graphs[i][j];
            out = joints.put(j + 1, edges.put((e.tail * MAX_ORDER + e.head) * 4 + e.kind, out));
        }
        out = endings.put(indices[i], out);
    }
    return out - start;
}

}  // namespace magnusian
