// The transfer over order ideals only; engines/methods/ideals.py explains it.
#pragma once

#include "modular.hpp"

namespace magnusian {

// needs[v] is the set of vertices to be placed before v, all of them below v.
// `passes` lists the vertices in the order of their passes.
inline Residues ideal_residues(const Network &network, const vector<uint64_t> &needs,
                               const vector<int> &passes, bool parallel, Monitor &monitor) {
    const int order = network.order;
    auto can_place = [&](int v, uint64_t set) { return !(set >> v & 1) && !(needs[v] & ~set); };

    vector<uint64_t> ideals{0};  // in increasing order
    for (int v = 0; v < order; ++v) {
        for (size_t i = 0, end = ideals.size(); i < end; ++i) {
            if (can_place(v, ideals[i])) ideals.push_back(ideals[i] | uint64_t(1) << v);
            monitor.tick(1);
        }
    }
    struct Step {
        std::uint32_t from, to;
    };
    vector<vector<Step>> steps(order);
    monitor.for_each(order, parallel, [&](size_t v) {
        for (std::uint32_t from = 0, to = 0; from < ideals.size(); ++from) {
            if (from % 1024 == 0) monitor.tick(1024);
            if (!can_place(v, ideals[from])) continue;
            while (ideals[to] != (ideals[from] | uint64_t(1) << v)) ++to;
            steps[v].push_back({from, to});
        }
        steps[v].shrink_to_fit();
    });

    Residues residues(network.primes.size());
    monitor.for_each(residues.size(), parallel, [&](size_t prime) {
        vectorized([&] {
            const Modulus m(network.primes[prime]);
            const PairWeights pairs(network, prime);
            vector<vector<double>> weights(order);  // left empty where all are 1
            for (int v = 0; v < order; ++v) {
                for (int u = 0; u < order; ++u) {
                    if (pairs.before(u, v) == 1 || needs[u] >> v & 1) continue;
                    weights[v].resize(steps[v].size(), 1);
                    for (size_t i = 0; i < steps[v].size(); ++i)
                        if (ideals[steps[v][i].from] >> u & 1)
                            weights[v][i] = m.multiply(weights[v][i], pairs.before(u, v));
                    monitor.tick(steps[v].size());
                }
            }
            vector<double> table(ideals.size());
            table[0] = 1;
            for (int colour = 0; colour < network.colours; ++colour) {
                for (int v : passes) {
                    const double field = network.field(prime, v, colour);
                    for (size_t i = 0; i < steps[v].size(); ++i) {
                        double term = table[steps[v][i].from];
                        if (!weights[v].empty()) term = m.multiply(term, weights[v][i]);
                        if (field != 1) term = m.multiply(term, field);
                        table[steps[v][i].to] = m.add(table[steps[v][i].to], term);
                    }
                    monitor.tick(steps[v].size());
                }
                residues[prime].push_back(table.back());
            }
        });
    });
    return residues;
}

}  // namespace magnusian
