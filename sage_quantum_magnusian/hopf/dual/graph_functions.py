r"""
The paper's functions of a connected quiver, at parameters that depend on the labels alone
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import factorial, gcd, prod

from sage.all import QQ, PolynomialRing
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.by_label import by_label, keyed, values_by_label
from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData, warn_of_colours
from sage_quantum_magnusian.core.graphs.minors import blue_edges, directed_core, redified
from sage_quantum_magnusian.core.graphs.structure import is_acyclic, loop_number, require_directed
from sage_quantum_magnusian.core.numbers.scalars import characteristic, with_indeterminates
from sage_quantum_magnusian.core.parameters import Parameters, edge_parameters, rb_parameters
from sage_quantum_magnusian.core.types import LabelledBeta, Ring, Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formats.text_form import format_text
from sage_quantum_magnusian.hopf.dual.values import ZERO, Value, total, value_of

GraphFunction = Callable[[EdgeData, Parameters], Scalar]
OnConnected = Callable[[EdgeData], Value]
Parameter = Value | by_label


def parameter(given: LabelledBeta, name: str, base: Ring) -> Parameter:
    """
    Return the checked parameter, by default the indeterminate ``name`` over ``base``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.graph_functions import parameter
        sage: parameter(None, "beta", QQ).for_user(), parameter({"a": 1}, "beta", QQ)
        (beta, by_label({'a': 1}))
    """
    if given is None:
        is_rational = base is QQ
        given = (
            PolynomialRing(QQ, name).gen()
            if is_rational
            else with_indeterminates(base, [name])[1][0]
        )
    function = given if callable(given) and not isinstance(given, (Element, Parent)) else None
    table = keyed(given)
    if (values := function if table is None else table) is not None:
        labelled = by_label(values)
        for value in values_by_label(labelled, [], name)[1]:
            value_of(value, name)
        return labelled
    if isinstance(given, (Iterable, Parent)) and not isinstance(given, (Element, str)):
        raise TypeError(
            f"a character's {name} must be the same on isomorphic quivers, so it cannot be a list "
            "or a set; give one value, a dict by label, or a function of the label"
        )
    return value_of(given, name)


def _edge_values(given: Parameter, edges: Sequence[Edge], name: str) -> tuple[list[Value], Value]:
    """Return the value of each edge, and zero in the ring of all values, used or not."""
    if isinstance(given, Value):
        return [given] * len(edges), Value(given.exact.parent().zero(), given.ring, given.bits)
    used, held = ([value_of(x, name) for x in xs] for xs in values_by_label(given, edges, name))
    zero = total(Value(x.exact.parent().zero(), x.ring, x.bits) for x in held)
    return used, zero


def _value_at_beta(function: GraphFunction, data: EdgeData, beta: Parameter) -> Value:
    used, zero = _edge_values(beta, data.edges, "beta")
    modulus = characteristic(zero.ring)
    zero = zero if modulus else zero + ZERO  # so that the ring holds QQ
    ring = zero.exact.parent()
    values = {e.number: (x + zero).exact for e, x in zip(data.edges, used)}
    if gcd(modulus, 2 * factorial(data.order)) == 1 or not modulus:
        return Value(ring(function(data, Parameters(values, ring, ring))), zero.ring, zero.bits)
    # The engines divide by numbers that vanish here. The polynomial in beta may not.
    distinct = list(dict.fromkeys(values.values()))
    generic = PolynomialRing(QQ, max(len(distinct), 1), "beta")
    symbols = {k: generic.gen(distinct.index(x)) for k, x in values.items()}
    polynomial = generic(function(data, Parameters(symbols, generic, generic)))
    return zero + total(
        Value(c) * Value(prod((x**k for x, k in zip(distinct, powers)), start=ring.one()))
        for powers, c in polynomial.dict().items()
    )


def at_beta(function: GraphFunction, beta: Parameter) -> OnConnected:
    """
    Return a function of a directed quiver, at this parameter.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).omega_character(3)("2->1, 2->1")  # indirect doctest
        -3/2
    """

    def value(data: EdgeData) -> Value:
        require_directed(data, "this character", "for such graphs use omega_du_character()")
        return _value_at_beta(function, data, beta)

    return value


def rb_value(function: GraphFunction) -> OnConnected:
    r"""
    Return `(-1)^b` times a function at `\beta_r = 1`, `\beta_b = -1`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).e_rb_character()("1->1:blue")  # indirect doctest
        -1
    """
    return lambda data: Value(
        QQ((-1) ** len(blue_edges(data)) * function(data, rb_parameters(data)))
    )


def ordering_value(function: GraphFunction) -> OnConnected:
    r"""
    Return a function of the redification, at `\beta = 1`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).ordering_character()("2->1:blue")  # indirect doctest
        1/2
    """
    return lambda data: Value(QQ(function(redified(data), edge_parameters(data, 1))))


def _core_of_acyclic(data: EdgeData, name: str) -> EdgeData:
    if not is_acyclic(data):
        text = format_text(data, range(1, data.order + 1))
        raise ValueError(
            f"{name} needs an acyclic graph, but [{text}] has a directed cycle or a tadpole"
        )
    return directed_core(data)


def bw_value(convention: str) -> OnConnected:
    r"""
    Return `\omega_{\mathrm{BW},c}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: omega = ContractionHopfAlgebra(QQ).omega_bw_character(convention="physics")
        sage: omega("2->1, 2->1, 2->1")  # indirect doctest
        1/8
    """

    def value(data: EdgeData) -> Value:
        core = _core_of_acyclic(data, "omega_BW")
        warn_of_colours(data.edges, "omega_BW")
        return _value_at_beta(evaluate.omega_c, core, ZERO) * bw_sign(convention, loop_number(core))

    return value


def du_value(beta: Parameter, gamma: Parameter) -> OnConnected:
    r"""
    Return `\omega_{\mathrm{DU},c}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).omega_du_character(0, 6)("2->1--2")  # indirect doctest
        -3
    """

    def value(data: EdgeData) -> Value:
        core = _core_of_acyclic(data, "omega_DU")
        if isinstance(beta, Value):
            warn_of_colours((data if isinstance(gamma, Value) else core).edges, "omega_DU")
        dressing, zero = _edge_values(gamma, [e for e in data.edges if not e.directed], "gamma")
        return prod(dressing, start=_value_at_beta(evaluate.omega_c, core, beta)) + zero

    return value
