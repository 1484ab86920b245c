"""The factors and weights together, against an equation of motion."""

from collections import Counter
from itertools import permutations

import pytest
from sage.all import QQ, factorial, prod

from sage_quantum_magnusian import magnus_terms, worldline_diagrams

ORDER = 4
RING = QQ["g, x, p, t, t1, t2, t3, t4"]
g, x, p, t, *TIMES = RING.gens()
# Each acts from t = 0 to t = 1, on a probe of mass 1 that would pass x at t = 0 with the momentum p.
POTENTIALS = [x**3 / 3 + t * x**2, (1 - 2 * t) * x**3 - x]


def truncated(f):
    return RING({e: c for e, c in f.dict().items() if e[0] <= ORDER})


def scattered(potential):
    """The outgoing x and p, from Newton's equation by Picard's iteration."""
    path = x + p * t
    for _ in range(ORDER):
        force = RING.zero()
        for c in reversed(potential.derivative(x).polynomial(x).list()):  # by Horner's rule
            force = truncated(force * path) - g * RING(c)
        velocity = p + force.integral(t)
        path = x + velocity.integral(t)
    return [(path - t * velocity).subs({t: 1}), velocity.subs({t: 1})]


def tree_integral(potential, diagram, word):
    """A vertex is -i V with a derivative for each deflection, and R is -i (t' - t) for t' > t."""
    arrows = [
        (u, v) if letter == "R" else (v, u)
        for (u, v, field), letter in zip(diagram.lines(), word)
        if field == "z2"
    ]
    probe = [v for v, kind in diagram.vertex_types().items() if kind == "m2"]
    degree = Counter(v for arrow in arrows for v in arrow)
    total = 0
    for history in permutations(probe):
        time = dict(zip(history, TIMES))
        if all(history.index(u) < history.index(v) for u, v in arrows):
            f = prod(time[v] - time[u] for u, v in arrows)
            for v, s in time.items():
                f *= -g * potential.derivative([x] * degree[v]).subs({x: x + p * s, t: s})
            for s, limit in zip(time.values(), [*TIMES[1 : len(probe)], 1]):
                f = f.integral(s).subs({s: limit})
            total += f
    return total


def acted(potential, coefficient):
    """The outgoing x and p, from the Poisson brackets of the eikonal."""
    diagrams = [D for n in range(1, ORDER + 1) for D in worldline_diagrams((n, 1), bulk=False)]
    eikonal = sum(
        coefficient(term) * tree_integral(potential, term.diagram, term.prescriptions)
        for term in magnus_terms(diagrams, instantaneous="h0")
    )
    dx, dp = eikonal.derivative(x), eikonal.derivative(p)
    state = []
    for f in (x, p):
        brackets = [f]
        for _ in range(ORDER):
            last = brackets[-1]
            brackets.append(truncated(dx * last.derivative(p) - dp * last.derivative(x)))
        state.append(sum(b / factorial(k) for k, b in enumerate(brackets)))
    return state


@pytest.mark.parametrize("potential", POTENTIALS, ids=str)
def test_the_eikonal_of_a_probe_solves_its_equation_of_motion(potential):
    exact = scattered(potential)
    assert acted(potential, lambda term: term.coefficient) == exact
    assert all(f.degree(g) == ORDER for f in exact)


def test_time_symmetric_propagators_fail_from_the_third_order_on():
    def symmetric(term):
        return term.diagram.factor() / 2 ** len(term.prescriptions.replace("I", ""))

    for found, exact in zip(acted(POTENTIALS[0], symmetric), scattered(POTENTIALS[0])):
        assert {e[0] for e in (found - exact).exponents()} == {3, 4}


@pytest.mark.parametrize("order, gravitons", [(4, 0), (2, 1)])
def test_summing_a_line_without_a_pole_makes_it_instantaneous(order, gravitons):
    diagrams = worldline_diagrams(order, gravitons=gravitons)
    summed = Counter()
    for term in magnus_terms(diagrams):
        letters = zip(term.prescriptions, term.diagram.lines())
        word = "".join("I" if field == "h0" else letter for letter, (_, _, field) in letters)
        summed[term.diagram, word] += term.coefficient
    terms = magnus_terms(diagrams, instantaneous="h0")
    assert summed == Counter({(x.diagram, x.prescriptions): x.coefficient for x in terms})
    assert sum(summed.values()) == sum(D.factor() for D in diagrams)
