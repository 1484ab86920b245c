"""Effective Hamiltonians against pymablock, and the routes to the Magnus series."""

import time
from collections import Counter
from fractions import Fraction
from itertools import count

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from measuring import Result, compare, duration, measured, report, require_agreement, timed
from sage.all import QQ, SR, LaurentPolynomialRing, QuadraticField

from sage_quantum_magnusian import LimitExceeded, Oscillator

MINUTE = 60


def orders_in_a_minute(algorithm: str) -> list[tuple[float, int]]:
    """The seconds and a hash of each order that ends in a minute, for A = -i (a/z + ad z)^3."""
    i = QuadraticField(-1, "i").gen()
    t, z, a, ad = LaurentPolynomialRing(i.parent(), "t, z, a, ad").gens()
    roles = {"time": t, "annihilation": a, "creation": ad, "phases": {z: i}}
    symbol = -i * Oscillator(0, **roles).star(*[a * z**-1 + ad * z] * 3)
    found = []
    for n in count(1):
        start = time.perf_counter()
        try:
            alarm(MINUTE)
            value = Oscillator(symbol, **roles).magnus(n, algorithm=algorithm)
            cancel_alarm()
        except (AlarmInterrupt, LimitExceeded):
            cancel_alarm()
            break
        found.append((time.perf_counter() - start, hash(value(2, 3, 5, 7))))
    return found


def operators() -> None:
    reference = [value for _, value in measured(orders_in_a_minute, "recursion")]
    for algorithm in ("recursion", "logarithm", "permutations", "graphs"):
        seconds, values = zip(*measured(orders_in_a_minute, algorithm))
        require_agreement(algorithm, list(values[: len(reference)]), reference[: len(values)])
        target = f"; target 6: {'met' if len(values) >= 6 else 'MISSED'}" * (algorithm == "graphs")
        print(
            f"cubic oscillator by {algorithm}: order {len(values)} in {duration(seconds[-1])}{target}",
            flush=True,
        )


# The levels and frequencies at which the two sides are compared. From order 5 on, pymablock 2.2.1
# agrees with the Fock basis only on the levels 0 and 1.
LEVELS = {1: [(0,), (1,)], 2: [(0, 0), (1, 2), (3, 1)]}
FREQUENCIES = (Fraction(10, 7), Fraction(31, 11))


def our_hamiltonian(modes: int, order: int) -> Result:
    """For x^4 at the frequency 1, or for x^2 y at two symbolic frequencies; reading it is timed too."""
    g, a, ad, b, bd, v, w = SR.var("g, a, ad, b, bd, v, w")
    V = g * (a + ad) ** 4 if modes == 1 else g * (a + ad) ** 2 * (b + bd)
    roles = {"annihilation": [a, b][:modes], "creation": [ad, bd][:modes], "ordering": "symmetric"}

    def work() -> Oscillator:
        osc = Oscillator.from_hamiltonian(V, frequencies=1 if modes == 1 else [v, w], **roles)
        osc.effective_hamiltonian(order)
        return osc

    values = {g: 1, v: QQ(FREQUENCIES[0]), w: QQ(FREQUENCIES[1])}
    return timed(work, lambda osc: [str(osc.energy(n, order).subs(values)) for n in LEVELS[modes]])


def pymablock_hamiltonian(modes: int, order: int) -> Result:
    import sympy
    from pymablock import block_diagonalize
    from pymablock.number_ordered_form import NumberOperator
    from sympy.physics.quantum import Dagger
    from sympy.physics.quantum.boson import BosonOp

    a, b, (v, w) = BosonOp("a"), BosonOp("b"), sympy.symbols("v w", positive=True)
    x, y = a + Dagger(a), b + Dagger(b)
    H = [Dagger(a) * a, x**4] if modes == 1 else [v * Dagger(a) * a + w * Dagger(b) * b, x**2 * y]

    def energies(term: sympy.Expr) -> list[str]:
        numbers, term = (NumberOperator(a), NumberOperator(b)), term.as_expr()
        values = dict(zip((v, w), map(sympy.Rational, FREQUENCIES)))
        return [
            str(term.xreplace(values | dict(zip(numbers, map(sympy.Integer, n)))))
            for n in LEVELS[modes]
        ]

    matrices = [sympy.Matrix([[part]]) for part in H]
    return timed(lambda: block_diagonalize(matrices)[0][0, 0, order][0, 0], energies)


def quartic_energy(level: int, order: int) -> str:
    """By Rayleigh-Schrödinger theory, with a as d/dz on the states z^n."""
    states, energies = [{level: Fraction(1)}], []
    for _ in range(order):
        source = Counter(states[-1])
        for _ in range(4):
            raised = Counter({n + 1: c for n, c in source.items()})
            raised.update({n - 1: n * c for n, c in source.items() if n})
            source = raised
        energies.append(source[level])
        for energy, state in zip(energies, reversed(states)):
            source.subtract({n: energy * c for n, c in state.items()})
        states.append({n: c / (level - n) for n, c in source.items() if n != level})
    return str(energies[-1])


def magnus_with_symbolic_rates() -> Result:
    i = QuadraticField(-1, "i").gen()
    v, w = i.parent()["v, w"].fraction_field().gens()
    t, y, z, a, ad, b, bd = LaurentPolynomialRing(v.parent(), "t, y, z, a, ad, b, bd").gens()
    symbol = -i * (a * y**-1 + ad * y) ** 2 * (b * z**-1 + bd * z)
    roles = {
        "time": t,
        "annihilation": [a, b],
        "creation": [ad, bd],
        "phases": {y: i * v, z: i * w},
    }
    return timed(lambda: Oscillator(symbol, **roles).magnus(3), bool)


def hamiltonians() -> None:
    baseline = measured(pymablock_hamiltonian, 1, 5)
    compare("quartic oscillator, order 5", measured(our_hamiltonian, 1, 5), baseline, 100)
    # The time is pymablock's at order 5, and the values are those of the Fock basis.
    baseline = baseline._replace(value=[quartic_energy(n, 20) for (n,) in LEVELS[1]])
    compare("quartic oscillator, order 20", measured(our_hamiltonian, 1, 20), baseline, 1)
    baseline = measured(pymablock_hamiltonian, 2, 4)
    compare("two symbolic frequencies, order 4", measured(our_hamiltonian, 2, 4), baseline, 10)
    report("magnus(3) with two symbolic rates", measured(magnus_with_symbolic_rates))


GROUPS = (hamiltonians, operators)
