r"""
The characters of the paper, and the making of others
"""

from __future__ import annotations

from collections.abc import Callable

from sage.all import CombinatorialFreeModule

from sage_quantum_magnusian.core.conventions import CONVENTIONS
from sage_quantum_magnusian.core.graphs.edge_data import edge_data
from sage_quantum_magnusian.core.graphs.minors import blue_edges
from sage_quantum_magnusian.core.types import LabelledBeta, Number
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import definitions
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial
from sage_quantum_magnusian.hopf.dual.convolution import Values
from sage_quantum_magnusian.hopf.dual.graph_functions import (
    OnConnected,
    at_beta,
    bw_value,
    du_value,
    ordering_value,
    parameter,
    rb_value,
)
from sage_quantum_magnusian.hopf.dual.values import ONE, ZERO, Value, value_of
from sage_quantum_magnusian.hopf.forms import Character, Characters, LinearForm, LinearForms
from sage_quantum_magnusian.hopf.recipes import recorded
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.runtime.messages.arguments import one_of
from sage_quantum_magnusian.runtime.messages.text import shortened


def _name_with_parameters(name: str, **parameters: object) -> str:
    given = [
        f"{key}={shortened(str(getattr(value, '__name__', value)))}"
        for key, value in parameters.items()
        if value is not None
    ]
    return f"{name}({', '.join(given)})" if given else name


class FormMethods(CombinatorialFreeModule):
    """The methods of an algebra that make linear forms and characters."""

    _bullet_is_one: bool

    def _character(
        self, name: str, value: OnConnected, by_definition: OnConnected | None = None
    ) -> Character:
        def on_monomials(function: OnConnected) -> Values:
            return lambda m: function(m[1][0].shape if m[1] else edge_data(1))

        characters = Characters(self)
        return characters.element_class(
            characters,
            on_monomials(value),
            name,
            on_monomials(by_definition) if by_definition else None,
        )

    @recorded("character")
    def character(
        self, function: Callable[[MixedQuiver], Number], *, name: str = "character"
    ) -> Character:
        r"""
        Return the character with the given values on connected quivers.

        INPUT:

        - ``function`` -- takes a connected :class:`MixedQuiver`, the one vertex `\bullet` included, to
          a commutative ring. It sees one quiver of each isomorphism class, with the labels as they
          were given. Where `\bullet` is 1, so is its value.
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

        def value(m: Monomial) -> Value:
            if self._bullet_is_one and not m[1]:
                return ONE
            G = quiver_from_data(m[1][0].data if m[1] else edge_data(1))
            return value_of(function(G), f"the value of {name}")

        characters = Characters(self)
        return characters.element_class(characters, value, name)

    @recorded("linear_form")
    def linear_form(
        self, function: Callable[[QuiverMonomial], Number], *, name: str = "form"
    ) -> LinearForm:
        """
        Return the linear form with the given values on the basis.

        INPUT:

        - ``function`` -- takes a basis index, which has the methods ``quiver``, ``components``,
          ``bullet_exponent``, ``order`` for its vertices and ``degree`` for its edges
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

        def value(m: Monomial) -> Value:
            index = QuiverMonomial((0, m[1]) if self._bullet_is_one else m)
            return value_of(function(index), f"the value of {name}")

        forms = LinearForms(self)
        return forms.element_class(forms, value, name)

    def counit_character(self) -> Character:
        r"""
        Return the counit `\epsilon` as a character: 1 in degree 0, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.counit_character()(2*H.bullet() + H("2->1"))
            2
        """
        return Characters(self).one()


class ContractionCharacters(FormMethods):
    """The characters of the paper, as methods of the contraction algebra."""

    @recorded("e_character")
    def e_character(self, beta: LabelledBeta = None) -> Character:
        """
        Return the character of :meth:`MixedQuiver.e`, which is defined on directed quivers.

        Its inverse is computed from the definitions alone, so it checks :meth:`omega_character`.

        INPUT:

        - ``beta`` -- one value, a dict by label, or a function of the label; by default the
          indeterminate ``beta``. A quiver's methods give a function the whole edge instead, but
          :class:`by_label` means the same in both. In a finite field, an error arises only where
          a denominator vanishes. The character prints with its ``beta``, unless that is the default.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.e_character()("2->1->1"), H.e_character({"a": 5, None: 0})("2->1->1:a")
            (-1/4*beta + 1/4, -1)
            sage: e = H.e_character(GF(7)(3)); e, e("2->1->1")
            (e(beta=3), 3)
        """
        given = parameter(beta, "beta", self.base_ring())
        return self._character(
            _name_with_parameters("e", beta=beta),
            at_beta(evaluate.e, given),
            at_beta(definitions.e, given),
        )

    @recorded("omega_character")
    def omega_character(self, beta: LabelledBeta = None) -> Character:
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
        given = parameter(beta, "beta", self.base_ring())
        return self._character(
            _name_with_parameters("omega", beta=beta), at_beta(evaluate.omega, given)
        )

    @recorded("omega_bw_character")
    def omega_bw_character(self, *, convention: str = "math") -> Character:
        r"""
        Return the product of :meth:`MixedQuiver.omega_bw` over the components of an acyclic graph.

        Its ``connected_part()`` is `\omega_{\mathrm{BW},c}`. The paper defines neither on a graph
        with a directed cycle or a tadpole, so both refuse one.

        INPUT:

        - ``convention`` -- ``"math"`` or ``"physics"``

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: omega, x = H.omega_bw_character(), H("2->1--2")
            sage: omega(x + x^2), omega.connected_part()(x + x^2)
            (-1/4, -1/2)
        """
        is_math = one_of(convention, "convention", CONVENTIONS) == "math"
        name = _name_with_parameters("omega_BW", convention=None if is_math else convention)
        return self._character(name, bw_value(convention))

    @recorded("omega_du_character")
    def omega_du_character(
        self, beta: LabelledBeta = None, gamma: LabelledBeta = None
    ) -> Character:
        r"""
        Return the product of :meth:`MixedQuiver.omega_du` over the components of an acyclic graph.

        Its ``connected_part()`` is `\omega_{\mathrm{DU},c}`.

        INPUT:

        - ``beta``, ``gamma`` -- as for :meth:`e_character`, for the directed and the undirected edges

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).omega_du_character()("2->1, 2->1, 1--2")
            -1/2*beta*gamma
        """
        R = self.base_ring()
        value = du_value(parameter(beta, "beta", R), parameter(gamma, "gamma", R))
        return self._character(_name_with_parameters("omega_DU", beta=beta, gamma=gamma), value)

    @recorded("e_rb_character")
    def e_rb_character(self) -> Character:
        r"""
        Return `e_{RB} = (-1)^b \, e|_{\beta_r = 1, \beta_b = -1}`, a character of RB graphs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).e_rb_character()("2->1:blue")
            -1/2
        """
        return self._character("e_RB", rb_value(evaluate.e), rb_value(definitions.e))

    @recorded("omega_rb_character")
    def omega_rb_character(self) -> Character:
        r"""
        Return `\omega_{RB}`, the convolution inverse of `e_{RB}`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).omega_rb_character()("2->1:blue, 4->3:red")
            -1/4
        """
        return self._character("omega_RB", rb_value(evaluate.omega))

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
        return self._character(
            "ordering", ordering_value(evaluate.e), ordering_value(definitions.e)
        )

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
        return self._character(
            "blue", lambda data: ONE if len(blue_edges(data)) == len(data.edges) else ZERO
        )
