// The term lines of a table file, in exactly the spelling that writer.py gives them. Any other
// text is declined, and left to the JSON parser, which also has the words for what is wrong.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "graphs.hpp"

namespace magnusian {

using std::string_view;

// Consecutive lines of one sector. An ending is what follows the edges of a line.
struct Run {
    int order, directed, undirected;
    std::vector<SmallEdge> edges;
    std::vector<std::uint32_t> indices;
    std::vector<string_view> endings;
};

class LineParser {
  public:
    explicit LineParser(string_view line) : at_(line.data()), end_(at_ + line.size()) {}

    template <std::size_t N> bool take(const char (&word)[N]) {
        if (std::size_t(end_ - at_) < N - 1 || std::memcmp(at_, word, N - 1) != 0) return false;
        at_ += N - 1;
        return true;
    }

    // A number from 1 to `most`, which is below 100, or else 0.
    int number(int most) {
        if (at_ == end_ || *at_ < '1' || *at_ > '9') return 0;
        int value = *at_++ - '0';
        if (at_ != end_ && *at_ >= '0' && *at_ <= '9') value = 10 * value + (*at_++ - '0');
        return value <= most ? value : 0;
    }

    // Append a list of edges up to its closing bracket. RED stands for either colour.
    bool edges(int order, int kind, std::vector<SmallEdge> &out) {
        if (take("]")) return true;
        do {
            if (!take("[")) return false;
            const int u = number(order);
            if (!take(",")) return false;
            const int v = number(order);
            if (!u || !v || (kind == UNDIRECTED ? u >= v : u <= v)) return false;
            int found = kind;
            if (kind == RED && !take(",\"red\"")) {
                if (!take(",\"blue\"")) return false;
                found = BLUE;
            }
            if (!take("]")) return false;
            out.push_back({std::uint8_t(u - 1), std::uint8_t(v - 1), std::uint8_t(found)});
        } while (take(","));
        return take("]");
    }

    string_view rest() const { return {at_, std::size_t(end_ - at_)}; }

  private:
    const char *at_, *end_;
};

// Call `body` on each line without its end, while it returns true. The last line must be ended.
template <class Body> bool all_lines(string_view text, Body body) {
    while (!text.empty()) {
        const std::size_t length = text.find('\n');
        if (length == text.npos || !body(text.substr(0, length))) return false;
        text.remove_prefix(length + 1);
    }
    return true;
}

inline bool parse_terms(const char *text, std::size_t size, bool coloured, std::vector<Run> &runs) {
    std::vector<SmallEdge> edges;
    std::unordered_map<string_view, std::uint32_t> known;
    return all_lines({text, size}, [&](string_view line) {
        LineParser parser(line);
        edges.clear();
        const int order = parser.take("{\"vertices\":") ? parser.number(MAX_ORDER) : 0;
        if (!order || !parser.take(",\"directed\":[")) return false;
        if (!parser.edges(order, coloured ? RED : DIRECTED, edges)) return false;
        const int directed = int(edges.size());
        if (!parser.take(",\"undirected\":[") || !parser.edges(order, UNDIRECTED, edges)) return false;
        const int undirected = int(edges.size()) - directed;

        if (runs.empty() || runs.back().order != order || runs.back().directed != directed ||
            runs.back().undirected != undirected) {
            runs.push_back({order, directed, undirected, {}, {}, {}});
            known = {};
        }
        Run &run = runs.back();
        const auto [place, is_new] = known.try_emplace(parser.rest(), std::uint32_t(known.size()));
        if (is_new) run.endings.push_back(place->first);
        run.indices.push_back(place->second);
        run.edges.insert(run.edges.end(), edges.begin(), edges.end());
        return true;
    });
}

// The CRC-32 of zlib, eight bytes a step. Table k holds the remainder of a byte and k zero bytes.
class Crc32 {
  public:
    Crc32() {
        for (std::uint32_t byte = 0; byte < 256; ++byte) {
            std::uint32_t remainder = byte;
            for (auto &table : tables_) {
                for (int bit = 0; bit < 8; ++bit)
                    remainder = (remainder >> 1) ^ (remainder & 1 ? 0xEDB88320u : 0);
                table[byte] = remainder;
            }
        }
    }

    std::uint32_t operator()(string_view text) const {
        auto at = reinterpret_cast<const std::uint8_t *>(text.data());
        const auto end = at + text.size();
        std::uint32_t crc = ~0u;
        for (; end - at >= 8; at += 8) {
            std::uint32_t next = 0;
            for (int k = 4; k < 8; ++k) next ^= tables_[7 - k][at[k]];
            for (int k = 0; k < 4; ++k) next ^= tables_[7 - k][at[k] ^ std::uint8_t(crc >> 8 * k)];
            crc = next;
        }
        for (; at != end; ++at) crc = (crc >> 8) ^ tables_[0][*at ^ std::uint8_t(crc)];
        return ~crc;
    }

  private:
    std::uint32_t tables_[8][256];
};

// Count the lines and add up their checksums, if each of them starts and ends as a term does.
inline bool tally_terms(const char *text, std::size_t size, std::uint64_t &count, std::uint32_t &sum) {
    static const Crc32 crc32;
    return all_lines({text, size}, [&](string_view line) {
        ++count;
        sum += crc32(line);
        return LineParser(line).take("{\"vertices\":") && line.back() == '}';
    });
}

}  // namespace magnusian
