"""The list of diagrams, against known counts, a generating function and the rules themselves."""

from collections import Counter
from itertools import groupby, product

import pytest
from sage.all import QQ, Graph, PolynomialRing, factorial, prod

from sage_quantum_magnusian import LimitExceeded, limits, worldline_diagrams

KINDS = [{"seagulls": s, "bulk": b} for s, b in product((False, True), repeat=2)]
SECTORS = [
    ((1, 1), 0),
    ((3, 2), 0),
    ((3, 3), 0),
    ((1, 5), 0),
    ((2, 1, 1), 0),
    ((0, 2, 2), 0),
    ((2, 1), 1),
    ((1, 1), 2),
    ((1,), 1),
    ((3,), 1),
    ((2,), 2),
    ((1,), 4),
]


def masses(D):
    return tuple(sorted(Counter(D.sources().values()).items()))


@pytest.mark.parametrize(
    "order, plain, with_seagulls, factors",
    [
        (1, [1], [1], "1"),
        (2, [2, 2], [3, 3], "1 1"),
        (3, [4, 8, 4], [7, 17, 7], "5/3 5 5/3"),
        (4, [12, 31, 31, 12], [23, 94, 94, 23], "79/24 56/3 56/3 79/24"),
    ],
)
def test_counts_of_a_brute_force_enumeration(order, plain, with_seagulls, factors):
    sectors = [worldline_diagrams((order - k, k + 1)) for k in range(order)]
    assert list(map(len, sectors)) == plain
    assert [sum(D.factor() for D in sector) for sector in sectors] == list(map(QQ, factors.split()))
    assert worldline_diagrams(order) == [D for sector in sectors for D in sector]
    grouped = groupby(worldline_diagrams(order, seagulls=True), masses)
    assert [len(list(sector)) for _, sector in grouped] == with_seagulls


def sum_of_factors(powers, legs, seagulls, bulk):
    """Solve the field equations of dimension zero, and take the action: vertices less lines."""
    ring = PolynomialRing(QQ, len(powers) + 1, "x")
    *x, leg = ring.gens()
    top, bodies = (*powers, legs), range(len(powers))

    def part(f, is_kept):
        return ring({e: c for e, c in f.dict().items() if is_kept(tuple(e))})

    def cut(f):
        return part(f, lambda e: all(a <= b for a, b in zip(e, top)))

    def exp(f, start=0):
        terms = [ring.one()]
        for k in range(1, sum(top) + 1):
            terms.append(cut(terms[-1] * f) / k)
        return sum(terms[start:], ring.zero())

    def others(e, i):
        return e[:i] + e[i + 1 :]

    def with_scale(f, i):  # the branch holds something other than body i
        return part(f, lambda e: any(others(e, i)))

    def leaving_scale(f, i):  # and so does the rest of the tree
        return part(cut(f), lambda e: others(e, i) != others(top, i))

    def coupling(i):
        return exp(with_scale(h, i), 1) if seagulls else with_scale(h, i)

    h, z = ring.zero(), [ring.zero() for _ in bodies]
    for _ in range(2 * sum(top)):
        emitted = [x[i] * exp(z[i]) * (1 + seagulls * coupling(i)) for i in bodies]
        z = [leaving_scale(coupling(i) * exp(z[i]), i) for i in bodies]
        h = cut(leg) + bulk * exp(h, 2) + sum(leaving_scale(emitted[i], i) for i in bodies)
    action = leg * h + bulk * exp(h, 3) - h**2 / 2
    action += sum(x[i] * (coupling(i) * exp(z[i]) - z[i] ** 2 / 2) for i in bodies)
    return factorial(legs) * action.monomial_coefficient(
        prod(y**k for y, k in zip(ring.gens(), top))
    )


@pytest.mark.parametrize("kinds", KINDS, ids=str)
@pytest.mark.parametrize("powers, legs", SECTORS, ids=str)
def test_the_factors_add_up_to_a_generating_function(powers, legs, kinds):
    diagrams = worldline_diagrams(powers, gravitons=legs, **kinds)
    assert sum(D.factor() for D in diagrams) == sum_of_factors(powers, legs, **kinds)


def coloured_tree(D):
    """Vertices, lines and legs are all vertices of it."""
    types = D.vertex_types()
    colour = {v: types.get(v, "bulk") for v in D.vertices()}
    tree = Graph([D.vertices(), []], format="vertices_and_edges")
    for ends, name in [
        *(((u, v), x[0]) for u, v, x in D.lines()),
        *(((v,), k) for k, v in D.legs().items()),
    ]:
        new = len(colour) + 1
        colour[new] = name
        tree.add_edges((new, v) for v in ends)
    return tree, colour


@pytest.mark.parametrize("kinds", KINDS, ids=str)
@pytest.mark.parametrize(
    "powers, legs", [((3, 2), 0), ((2, 1, 1), 0), ((2, 1), 1), ((2,), 2)], ids=str
)
def test_each_tree_obeys_the_rules_and_comes_once(powers, legs, kinds):
    diagrams, classes = worldline_diagrams(powers, gravitons=legs, **kinds), set()
    for D in diagrams:
        tree, colour = coloured_tree(D)
        names = sorted(set(colour.values()))
        cells = [[v for v in colour if colour[v] == name] for name in names]
        assert tree.is_tree() and masses(D) == tuple(enumerate(powers, 1))
        assert D.leg_fields() == {f"k{k + 1}": "h" for k in range(legs)}
        assert tree.automorphism_group(cells).order() == D.symmetry_factor() == 1 / D.factor()
        form, image = tree.canonical_label(cells, certificate=True)
        classes.add((form.graph6_string(), frozenset((image[v], colour[v]) for v in colour)))
        for v in D.vertices():
            gravitons = sum(colour[line] != "z" for line in tree[v])
            if colour[v] == "bulk":
                assert kinds["bulk"] and gravitons == tree.degree(v) >= 3
            else:
                assert gravitons == 1 or (kinds["seagulls"] and gravitons > 1)
        for j, (u, v, field) in enumerate(D.lines(), len(D.vertices()) + 1):
            rest = tree.subgraph(set(tree) - {j})
            near, far = (
                {colour[x] for x in rest.breadth_first_search(end)} - {"h", "z", "bulk"}
                for end in (u, v)
            )
            assert far != {colour[u]} and near != {colour[v]}
            if field[0] == "z":
                assert colour[u] == colour[v] == f"m{field[1:]}"
            else:
                is_static = any(len(x) == 1 and min(x)[0] == "m" for x in (near, far))
                assert field == ("h0" if is_static else "h")
    assert len(classes) == len(diagrams) > 0


def test_an_order_with_legs_has_the_sectors_of_both_bodies():
    sectors = [worldline_diagrams(powers, gravitons=1) for powers in ((2, 1), [1, 2])]
    assert worldline_diagrams(2, gravitons=1) == sectors[0] + sectors[1]


@pytest.mark.parametrize(
    "powers, options",
    [((1,), {}), ((10**9, 0), {"seagulls": True}), ((3,), {"gravitons": 1, "bulk": False})],
)
def test_a_request_without_diagrams_gives_none(powers, options):
    assert worldline_diagrams(powers, **options) == []


@pytest.mark.parametrize(
    "order, options, error, message",
    [
        (0, {}, ValueError, "the order must be at least 1, not 0"),
        (-2, {"gravitons": 3}, ValueError, "the order must be at least 1"),
        (2.5, {}, TypeError, "the order must be an integer"),
        ("22", {}, TypeError, r"such as \(2, 2\), not '22'"),
        ({1: 2, 2: 2}, {}, TypeError, "powers of the masses"),
        ((2, -1), {}, ValueError, "the power of a mass must be at least 0, not -1"),
        ((), {}, ValueError, "a power of at least 1"),
        ((0, 0), {"gravitons": 4}, ValueError, "a power of at least 1"),
        (2, {"gravitons": -1}, ValueError, "gravitons must be at least 0"),
        (2, {"bulk": "no"}, TypeError, "bulk must be True or False"),
        (14, {}, LimitExceeded, "the order 14 needs about"),
        (99, {"seagulls": True}, LimitExceeded, "the order 99 needs"),
        (10**400, {}, LimitExceeded, "the order 1000"),
        ((20, 1), {"bulk": False}, LimitExceeded, r"the sector \(20, 1\) needs"),
        ((1,) * 100, {"seagulls": True}, LimitExceeded, "the sector"),
        ((1,), {"gravitons": 20}, LimitExceeded, "with 20 external gravitons"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_bad_and_hopeless_requests(order, options, error, message):
    with pytest.raises(error, match=message):
        worldline_diagrams(order, **options)


def test_memory_is_limited():
    with limits(gigabytes=0.01), pytest.raises(LimitExceeded, match="gigabytes"):
        worldline_diagrams(7)
