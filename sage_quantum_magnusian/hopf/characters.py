r"""
The characters of the paper, and the making of others
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from sage.all import QQ, PolynomialRing
from sage.structure.element import Element

from sage_quantum_magnusian.core.by_label import by_label
from sage_quantum_magnusian.core.edge_data import EdgeData, edge_data
from sage_quantum_magnusian.core.minors import blue_edges, redified
from sage_quantum_magnusian.core.parameters import Parameters, edge_parameters, rb_parameters
from sage_quantum_magnusian.core.scalars import as_element, with_indeterminates
from sage_quantum_magnusian.core.structure import require_directed
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import definitions
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial
from sage_quantum_magnusian.hopf.forms import (
    Character,
    Characters,
    LinearForm,
    LinearForms,
)
from sage_quantum_magnusian.hopf.recipes import recorded
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data

GraphFunction = Callable[[EdgeData, Parameters], Any]
OnConnected = Callable[[EdgeData], Any]


def _by_label(beta: Any, base: Any) -> Any:
    """Return beta as MixedQuiver takes it, if it is the same on isomorphic quivers."""
    if beta is None:
        return (
            PolynomialRing(QQ, "beta").gen()
            if base is QQ
            else with_indeterminates(base, ["beta"])[1][0]
        )
    if isinstance(beta, by_label):
        return beta
    if isinstance(beta, Mapping):
        return {label: as_element(value, "beta") for label, value in beta.items()}
    if callable(beta) and not isinstance(beta, Element):
        return lambda edge: beta(edge[2])
    if isinstance(beta, (list, tuple)):
        raise TypeError(
            "a character's beta must be the same on isomorphic quivers, so it cannot be a list; "
            "give one value, a dict by label, or a function of the label"
        )
    return as_element(beta, "beta")


def _at(function: GraphFunction, beta: Any) -> OnConnected:
    def value(data: EdgeData) -> Any:
        require_directed(data, "this character", "for such graphs use omega_du() or omega_bw()")
        parameters = edge_parameters(data, beta)
        return parameters.result(function(data, parameters))

    return value


def _rb(function: GraphFunction) -> OnConnected:
    return lambda data: (-1) ** len(blue_edges(data)) * function(data, rb_parameters(data))


def _ordering(function: GraphFunction) -> OnConnected:
    return lambda data: function(redified(data), edge_parameters(data, 1))


class CharacterMethods:
    """The methods of the algebra that give linear forms and characters."""

    base_ring: Callable[[], Any]

    def _character(self, name: str, value: OnConnected, plain: OnConnected | None = None) -> Any:
        def on_monomials(function: OnConnected) -> Callable[[Monomial], Any]:
            return lambda m: function(m[1][0].data if m[1] else edge_data(1))

        characters = Characters(self)
        return characters.element_class(
            characters, on_monomials(value), name, on_monomials(plain) if plain else None
        )

    @recorded("character")
    def character(
        self, function: Callable[[MixedQuiver], Any], *, name: str = "character"
    ) -> Character:
        r"""
        Return the character with the given values on connected quivers.

        INPUT:

        - ``function`` -- takes a connected :class:`MixedQuiver`, the one vertex `\bullet` included, to
          a commutative `\mathbb{Q}`-algebra. It sees one quiver of each isomorphism class.
        - ``name`` -- for printing

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: t = polygen(QQ, "t")
            sage: loops = H.character(lambda G: t^G.loop_number(), name="loops")
            sage: loops * loops, (loops * loops)("1--2--1")
            (loops * loops, 4*t)
        """
        if not callable(function):
            raise TypeError(f"a character needs a function of a connected quiver, not {function!r}")
        return self._character(
            name, lambda data: as_element(function(quiver_from_data(data)), f"the value of {name}")
        )

    @recorded("linear_form")
    def linear_form(
        self, function: Callable[[QuiverMonomial], Any], *, name: str = "form"
    ) -> LinearForm:
        """
        Return the linear form with the given values on the basis.

        INPUT:

        - ``function`` -- takes a basis index, which has the methods ``components``,
          ``bullet_exponent`` and ``degree``
        - ``name`` -- for printing

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: one_edge = H.linear_form(lambda m: m.degree() == 1)
            sage: (one_edge^3)("4->3->2->1"), one_edge.exp()("4->3->2->1")
            (6, 1)
        """
        if not callable(function):
            raise TypeError(f"a linear form needs a function of a basis index, not {function!r}")
        forms = LinearForms(self)
        return forms.element_class(
            forms, lambda m: as_element(function(QuiverMonomial(m)), f"the value of {name}"), name
        )

    def counit_character(self) -> Character:
        r"""
        Return the counit `\epsilon` as a character: 1 without edges, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.counit_character()(2*H.bullet() + H("2->1"))
            2
        """
        return Characters(self).one()

    @recorded("e_character")
    def e_character(self, beta: Any = None) -> Character:
        """
        Return the character of :meth:`MixedQuiver.e`, which is defined on directed quivers.

        Its inverse is computed from the definitions alone, so it checks :meth:`omega_character`.

        INPUT:

        - ``beta`` -- one value, a dict by label, or a function of the label; by default the
          indeterminate ``beta``

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.e_character()("2->1->1"), H.e_character({"a": 5, None: 0})("2->1->1:a")
            (-1/4*beta + 1/4, -1)
        """
        beta = _by_label(beta, self.base_ring())
        return self._character("e", _at(evaluate.e, beta), _at(definitions.e, beta))

    @recorded("omega_character")
    def omega_character(self, beta: Any = None) -> Character:
        """
        Return the character of :meth:`MixedQuiver.omega`, computed by the fast engines.

        INPUT:

        - ``beta`` -- as for :meth:`e_character`

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: x = H("2->1, 3->2, 3->1")
            sage: H.omega_character()(x), H.e_character()(x.antipode())
            (1/3*beta, 1/3*beta)
        """
        return self._character("omega", _at(evaluate.omega, _by_label(beta, self.base_ring())))

    @recorded("e_rb_character")
    def e_rb_character(self) -> Character:
        r"""
        Return `e_{RB} = (-1)^b \, e|_{\beta_r = 1, \beta_b = -1}`, a character of RB graphs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).e_rb_character()("2->1:blue")
            -1/2
        """
        return self._character("e_RB", _rb(evaluate.e), _rb(definitions.e))

    @recorded("omega_rb_character")
    def omega_rb_character(self) -> Character:
        r"""
        Return `\omega_{RB}`, the convolution inverse of `e_{RB}`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).omega_rb_character()("2->1:blue, 4->3:red")
            -1/4
        """
        return self._character("omega_RB", _rb(evaluate.omega))

    @recorded("ordering_character")
    def ordering_character(self) -> Character:
        r"""
        Return `\tilde e`, the share of the operator orderings that give an RB graph its colours.

        It is `e` of the redification, at `\beta = 1`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ordering = ContractionHopfAlgebra(QQ).ordering_character()
            sage: ordering("3->2:red->1:blue"), ordering("2->1:red, 2->1:blue")
            (1/3, 0)
        """
        return self._character("ordering", _ordering(evaluate.e), _ordering(definitions.e))

    @recorded("pure_blue_character")
    def pure_blue_character(self) -> Character:
        r"""
        Return `\mathbf{b}`, which is 1 on RB graphs without a red edge, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: G = "3->2:blue->1:blue"
            sage: H.pure_blue_character()(G), (H.omega_rb_character() * H.ordering_character())(G)
            (1, 1)
        """
        return self._character("blue", lambda data: QQ(len(blue_edges(data)) == len(data.edges)))
