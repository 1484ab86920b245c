"""Oscillators."""

import time
from itertools import count

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from measuring import duration, measured, require_agreement
from sage.all import LaurentPolynomialRing, QuadraticField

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


GROUPS = (operators,)
