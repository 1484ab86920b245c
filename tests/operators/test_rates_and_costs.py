"""Commensurate and symbolic rates, colours in any spelling, and the cost of sparse symbols."""

import pytest
from sage.all import (
    CDF,
    QQ,
    SR,
    ZZ,
    I,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    QQbar,
    QuadraticField,
    sqrt,
)

from sage_quantum_magnusian import GraphSeries, LimitExceeded, Oscillator, limits, magnusian

K = QuadraticField(-1, "i")
ALGORITHMS = ("recursion", "logarithm", "permutations", "graphs")


def driven(ring, powers, phases):
    """A symbol with the phases y and z, or with powers of y in their place."""
    t, y, z, a, ad = ring.gens()
    u, v = (y, z) if powers is None else (y**k for k in powers)
    symbol = t * a * u**-1 + ad * u + (v + v**-1) * (a**2 * u**-2 + ad**2 * u**2)
    return Oscillator(symbol, time=t, annihilation=a, creation=ad, phases=dict(zip((y, z), phases)))


def units():
    yield K.gen()
    yield NumberField(PolynomialRing(QQ, "x")([1, 0, 1]), "j").gen()
    yield K.gen() * K["w"].fraction_field().gen()
    v, w = K["v, w"].fraction_field().gens()
    yield K.gen() * v / (v + w)
    yield QQbar(sqrt(-2))


@pytest.mark.parametrize("unit", list(units()), ids=str)
@pytest.mark.parametrize("powers", [(1, 3), (2, 3), (1, 1), (1, 0)], ids=str)
@pytest.mark.slow
def test_commensurate_rates_against_powers_of_one_phase(unit, powers):
    ring = LaurentPolynomialRing(unit.parent(), "t, y, z, a, ad")
    found = driven(ring, None, [k * unit for k in powers]).magnus(2)
    merged = {}
    for (k, m, n, *modes), c in found.dict().items():
        place = (k, m * powers[0] + n * powers[1], 0, *modes)
        assert place not in merged  # each phase has one spelling
        merged[place] = c
    assert ring(merged) == driven(ring, powers, [unit]).magnus(2) != 0


@pytest.mark.slow
def test_all_routes_agree_at_commensurate_rates():
    ring = LaurentPolynomialRing(K, "t, y, z, a, ad")
    osc = driven(ring, None, [K.gen(), 3 * K.gen()])
    first, *others = (osc.magnus(3, algorithm=algorithm) for algorithm in ALGORITHMS)
    assert others == [first] * 3
    assert osc.star(ring("y") ** 3) == ring("z") and osc.symbol() == driven(ring, None, []).symbol()


@pytest.mark.parametrize("unit", [QQ(1), SR(I) * SR.var("w")], ids=str)
def test_opposite_rates_without_a_laurent_ring(unit):
    t, y, z, a, ad = unit.parent()["t, y, z, a, ad"].gens()
    osc = Oscillator(
        a * y + ad * z, time=t, annihilation=a, creation=ad, phases={y: unit, z: -unit}
    )
    assert osc.magnus(2) * (2 * unit**2) == y - z - t * (2 * unit)


def test_floating_rates_that_are_commensurate_as_decimals():
    t, y, z, a, ad = LaurentPolynomialRing(CDF, "t, y, z, a, ad").gens()
    roles = {"time": t, "annihilation": a, "creation": ad, "phases": {y: 0.1j, z: 0.3j}}
    assert Oscillator(a * y**3 * z**-1, **roles).magnus(1) == t * a


def two_modes(base, rates, coupling):
    t, y, z, g, a, ad, b, bd = LaurentPolynomialRing(base, "t, y, z, g, a, ad, b, bd").gens()
    symbol = g**-1 * (a * y**-1 + ad * y) ** 2 * (b * z**-1 + bd * z) * coupling
    return Oscillator(
        symbol, time=t, annihilation=[a, b], creation=[ad, bd], phases=dict(zip((y, z), rates))
    )


@pytest.mark.parametrize(
    ("ring", "order"),
    [(K["v, w"], 3), (ZZ["v, w"], 2), (QQ["v"]["w"], 2)],
    ids=str,
)
@pytest.mark.slow
def test_symbolic_rates_against_numbers(ring, order):
    field = ring.fraction_field()
    v, w = field(ring("v")), field(ring("w"))
    found = two_modes(field, [v, w / 3], (v + 1) / (2 * w**2 - v**2)).magnus(order)
    expected = two_modes(K, [K(7), K(5) / 3], QQ(8)).magnus(order)
    flat = K["v, w"]
    values = {
        e: flat(c.numerator())(7, 5) / flat(c.denominator())(7, 5) for e, c in found.dict().items()
    }
    assert expected.parent()(values) == expected


@pytest.mark.slow
@pytest.mark.parametrize("base", [SR, K["v"].fraction_field()["w"].fraction_field()], ids=str)
def test_symbolic_rates_in_other_rings(base):
    v, w = SR.var("v, w") if base is SR else (base(base.base_ring().gen()), base.gen())
    i = SR(I) if base is SR else K.gen()
    found = two_modes(base, [i * v, i * w / 3], 1 / v).magnus(2)
    expected = two_modes(K, [7 * K.gen(), 5 * K.gen() / 3], QQ((1, 7))).magnus(2)
    values = {
        e: K(list(c.subs({v: 7, w: 5}).pyobject() + 0 * I)) if base is SR else c(5)(7)
        for e, c in found.dict().items()
    }
    assert expected.parent()(values) == expected and len(values) == len(expected.dict())


@pytest.mark.slow
def test_symbolic_rates_by_every_route():
    v, w = K["v, w"].fraction_field().gens()
    osc = two_modes(v.parent(), [K.gen() * v, K.gen() * w], 1 / v)
    first, *others = (osc.magnus(2, algorithm=algorithm) for algorithm in ALGORITHMS)
    assert others == [first] * 3
    assert all(c.numerator().gcd(c.denominator()).is_constant() for c in first.coefficients()[:9])


def bose_hubbard(sites):
    t, g, *modes = PolynomialRing(
        QQ, ["t", "g", *(f"{x}{k}" for k in range(sites) for x in "ac")]
    ).gens()
    a, ad = modes[::2], modes[1::2]
    hopping = sum(ad[k] * a[k + 1] + ad[k + 1] * a[k] for k in range(sites - 1))
    collisions = sum(x**2 * y**2 for x, y in zip(a, ad))
    osc = Oscillator(g * (t * hopping + collisions), time=t, annihilation=a, creation=ad)
    return osc, t, g, hopping, collisions


@pytest.mark.slow
def test_a_sparse_chain_is_within_tight_limits():
    osc, t, g, J, U = bose_hubbard(8)
    bracket = osc.commutator
    with limits(hours=0.01):
        # For A = U + t J, from the nested commutators of the third Magnus term.
        expected = t**5 * g**3 * bracket(J, bracket(J, U)) / 240
        for algorithm in ALGORITHMS:
            assert osc.magnus(3, algorithm=algorithm) == expected
        assert osc.classical_magnus(3) == osc.magnus_by_loops(3)[0]
        terms = magnusian(3, range(5), max_degree=4)
        assert sum(x.coefficient * osc.integral(x.quiver) for x in terms) == expected
        Omega = sum(osc.magnus(n) for n in (1, 2, 3))
        assert osc.star_exp(Omega, 3, parameter=g) == sum(osc.dyson(n) for n in range(4))


@pytest.mark.parametrize("method", ["magnus", "classical_magnus", "dyson", "magnus_by_loops"])
@pytest.mark.slow
def test_a_hopeless_order_of_a_chain_is_refused(method):
    with pytest.raises(LimitExceeded, match="hours|gigabytes"):
        getattr(bose_hubbard(8)[0], method)(100)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_absurd_order_is_refused_before_any_work(algorithm):
    with pytest.raises(LimitExceeded):
        bose_hubbard(2)[0].magnus(10**12, algorithm=algorithm)


def test_colours_in_any_letter_case():
    t, a, ad = QQ["t, a, ad"].gens()
    osc = Oscillator(t * a**2 + ad**2, time=t, annihilation=a, creation=ad)
    assert osc.integral("2->1:Red, 2->1:RED") == 2 * t**3 / 3
    assert osc.integral("2->1:Blue, 2->1:blue") == 4 * t**3 / 3
    assert GraphSeries.dyson(2, 2)["2->1:Blue, 2->1:blue"] == QQ((1, 2))
    assert GraphSeries({"2->1:Red": 1, "2->1:red": 2}, 2, 1) == GraphSeries({"2->1:red": 3}, 2, 1)


def test_a_time_in_the_coefficient_of_a_graph_is_not_integrated():
    t, a, ad = QQ["t, a, ad"].gens()
    osc = Oscillator(a, time=t, annihilation=a, creation=ad)
    assert GraphSeries({"1": t + 1}, 1, 0).evaluate(osc) == (t + 1) * t * a


def test_filtered_tables_add_up():
    t, a, ad = QQ["t, a, ad"].gens()
    osc = Oscillator((t * a + ad) ** 3, time=t, annihilation=a, creation=ad)
    table = magnusian(3, range(3))
    parts = [table.filter(cuts=k).evaluate(osc) for k in range(3)]
    assert sum(parts) == osc.magnus(3) and all(parts)
    assert table.filter(lambda term: False).evaluate(osc) == 0
