// All coefficients of the symbolic connected omega at once; engines/methods/multiaffine.py explains it.
#pragma once

#include "monitor.hpp"

namespace magnusian {

// Adds each term of a master formula to table[its set of edges with the sign minus], then changes
// from the products of beta +- 1 to the monomials. `table` has 2^edges zeros.
//
// If `acyclic`, every tail exceeds its head, the terms are permutations, and weights[k] belongs to
// k descents. Otherwise they are ordered set partitions, and weights[k] belongs to k + 1 blocks.
class MasterSum {
  public:
    MasterSum(int order, const vector<int> &ends, const vector<std::int64_t> &weights,
              std::int64_t *table, Monitor &monitor)
        : edges_(ends.size() / 2), tails_(size_t(1) << order), heads_(tails_),
          all_(tails_.size() - 1), weights_(weights), table_(table), monitor_(monitor) {
        for (size_t set = 0; set <= all_; ++set) {
            for (size_t e = 0; e < edges_; ++e) {
                tails_[set] |= (set >> ends[2 * e] & 1) << e;
                heads_[set] |= (set >> ends[2 * e + 1] & 1) << e;
            }
        }
    }

    void run(bool acyclic) {
        acyclic ? permutations(0, 0, 0, 0) : partitions(0, 0, 0);
        const size_t size = size_t(1) << edges_;
        for (size_t half = 1; half < size; half *= 2) {
            for (size_t pair = 0; pair < size / 2; ++pair) {
                const size_t i = 2 * pair - (pair & (half - 1));
                const std::int64_t plus = table_[i], minus = table_[i + half];
                table_[i] = plus - minus;
                table_[i + half] = plus + minus;
                if (pair % 4096 == 0) monitor_.tick(4096);
            }
        }
    }

  private:
    void permutations(size_t placed, size_t minus, size_t last, int descents) {
        if (placed == all_) return add(minus, descents);
        for (size_t rest = all_ ^ placed; rest; rest &= rest - 1) {
            const size_t next = rest & -rest;
            permutations(placed | next, minus | (tails_[next] & ~heads_[placed]), next,
                         descents + (last > next));
        }
    }

    void partitions(size_t placed, size_t minus, int blocks) {
        if (placed == all_) return add(minus, blocks - 1);
        const size_t rest = all_ ^ placed;
        for (size_t block = rest; block; block = (block - 1) & rest)
            partitions(placed | block, minus | (tails_[block] & ~heads_[placed]), blocks + 1);
    }

    void add(size_t minus, int k) {
        table_[minus] += weights_[k];
        if (++terms_ % 4096 == 0) monitor_.tick(4096);
    }

    const size_t edges_;
    vector<size_t> tails_, heads_;  // for each vertex set, the edges that start or end in it
    const size_t all_;
    const vector<std::int64_t> &weights_;
    std::int64_t *table_;
    Monitor &monitor_;
    size_t terms_ = 0;
};

inline void master_coefficients(int order, const vector<int> &ends, bool acyclic,
                                const vector<std::int64_t> &weights, std::int64_t *table,
                                Monitor &monitor) {
    MasterSum(order, ends, weights, table, monitor).run(acyclic);
}

}  // namespace magnusian
