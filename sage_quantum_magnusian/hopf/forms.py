r"""
Linear forms and characters of the Hopf algebras, under convolution

.. MATH::

    f * g = (f \otimes g) \circ \Delta

A form is evaluated on demand, and keeps its values for as long as it lives. The values may lie in
any commutative ring in which the denominators that occur are invertible.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from math import factorial, prod
from typing import TYPE_CHECKING

from sage.all import (
    QQ,
    ZZ,
    CommutativeAdditiveGroups,
    CommutativeRings,
    Hom,
    Modules,
    Monoids,
    Sets,
)
from sage.categories.map import Map
from sage.structure.element import Element, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.types import Number
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial
from sage_quantum_magnusian.hopf.coproduct import BULLET, UNIT
from sage_quantum_magnusian.hopf.dual.convolution import (
    Values,
    convolution,
    counit,
    inverse,
    multiplicative,
    series,
    with_cost_check,
)
from sage_quantum_magnusian.hopf.dual.maps import FormAsMap
from sage_quantum_magnusian.hopf.dual.testing import ComparedOnSmallQuivers
from sage_quantum_magnusian.hopf.dual.values import ONE, ZERO, Value, value_of
from sage_quantum_magnusian.hopf.elements import HopfElement
from sage_quantum_magnusian.hopf.parents.modules import QuiverModule
from sage_quantum_magnusian.hopf.parents.structure import is_quiver_algebra
from sage_quantum_magnusian.hopf.recipes import pickled, recorded
from sage_quantum_magnusian.runtime.files.versions import require_version

if TYPE_CHECKING:
    from typing_extensions import Self

_PICKLE_VERSION = 1


class LinearForm(FormAsMap):
    r"""
    A linear form on a :class:`~sage_quantum_magnusian.ContractionHopfAlgebra` or a
    :class:`~sage_quantum_magnusian.SplittingHopfAlgebra`.

    Call it on an element, or on anything that ``MixedQuiver`` takes. Forms add and scale; ``*`` is
    the convolution, ``~`` its inverse, and ``^`` takes integer, rational and symbolic powers.

    A form is also one of Sage's maps, and ``*`` with any other map is the composition. A form on the
    contraction algebra, times one on a splitting algebra, is the convolution through the coaction.

    Equality of two forms cannot be decided. So ``==`` is true for forms made in the same way,
    false if they differ on a small quiver, and else an error that points to :meth:`agrees_with`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ, directed=True)
        sage: e = H.e_character()
        sage: (~e)("2->1, 2->1"), (e^(1/2))("2->1"), (2*e - 1)(H("2->1") + 5)
        (-1/2*beta, 1/4, 6)
        sage: (e^polygen(QQ, "q"))("2->1->1")
        -1/4*beta*q^2 + 1/4*q^2
        sage: (e * H.antipode)("2->1, 2->1")
        -1/2*beta
    """

    def __init__(
        self, parent: _Forms, values: Values, name: str, infinitesimal: bool = False
    ) -> None:
        FormAsMap.__init__(self, parent)
        self._coproduct = parent.domain()._coproduct
        self._value = cache(values)
        self._name = name
        self._is_infinitesimal = infinitesimal
        self._recipe: object = object()

    def __reduce__(self) -> tuple:
        return pickled(self)

    def _repr_(self) -> str:
        return self._name

    def _name_as_factor(self) -> str:
        outside, count = self._name, 1
        while count:
            outside, count = re.subn(r"\([^()]*\)", "", outside)
        return f"({self._name})" if " " in outside else self._name

    def _linear_form(self, values: Values, name: str, infinitesimal: bool = False) -> LinearForm:
        forms = LinearForms(self.parent().domain())
        return forms.element_class(forms, values, name, infinitesimal)

    def _of_same_class(self, values: Values, name: str) -> Self:
        """Return a character from a character, and else a linear form."""
        return type(self)(self.parent(), values, name)

    def __bool__(self) -> bool:
        return bool(self != LinearForms(self.parent().domain()).zero())

    @recorded("__add__")
    def _add_(self, other: LinearForm) -> LinearForm:
        both = self._is_infinitesimal and other._is_infinitesimal
        return self._linear_form(
            lambda m: self._value(m) + other._value(m), f"{self} + {other}", both
        )

    @recorded("__neg__")
    def _neg_(self) -> LinearForm:
        return self._linear_form(
            lambda m: -self._value(m), f"-{self._name_as_factor()}", self._is_infinitesimal
        )

    @recorded("__sub__")
    def _sub_(self, other: LinearForm) -> LinearForm:
        difference = self._add_(-other)
        difference._name = f"{self} - {other._name_as_factor()}"
        return difference

    def _acted_upon_(self, scalar: Element, self_on_left: bool) -> LinearForm | None:
        if isinstance(scalar, LinearForm):
            is_coaction = (scalar._coproduct.grouplike, self._coproduct.grouplike) == (BULLET, UNIT)
            return scalar._through_coaction(self) if is_coaction and not self_on_left else None
        if isinstance(scalar, HopfElement) or parent(scalar) not in CommutativeRings():
            return None
        return self._scaled(scalar)

    @recorded("__mul__")
    def _through_coaction(self, other: LinearForm) -> LinearForm:
        own = self.domain().indices()
        values = convolution(
            self._coproduct, lambda m: self._value(own(QuiverMonomial(m))._monomial), other._value
        )
        name = f"{self._name_as_factor()} * {other._name_as_factor()}"
        if not isinstance(self, Character):
            return other._linear_form(values, name)
        result = other._of_same_class(values, name)
        result._is_infinitesimal = other._is_infinitesimal
        return result

    def _composition(self, right: Map) -> Map:
        composite, H = super()._composition(right), right.domain()
        if is_quiver_algebra(H) and right.category_for().is_subcategory(Modules(H.base_ring())):
            return self._after_linear_map(right)
        return composite

    @recorded("__mul__")
    def _after_linear_map(self, right: Map) -> LinearForm:
        H, name = right.domain(), getattr(right, "_method_name", "map")
        is_character = isinstance(self, Character) and name == "antipode"
        forms = (Characters if is_character else LinearForms)(H)

        def value(m: Monomial) -> Value:
            return self._exact_value_at(right(H.monomial(QuiverMonomial(m))))

        return forms.element_class(forms, value, f"{self._name_as_factor()} o {name}")

    @recorded("__mul__")
    def _scaled(self, scalar: Number) -> LinearForm:
        name, factor = f"({scalar}) {self._name_as_factor()}", value_of(scalar, "a scalar")
        return self._linear_form(lambda m: factor * self._value(m), name, self._is_infinitesimal)

    def __truediv__(self, other: LinearForm | Number) -> LinearForm:
        return self * ~(other if isinstance(other, LinearForm) else as_element(other, "a divisor"))

    @recorded("__mul__")
    def _mul_(self, other: LinearForm) -> LinearForm:
        name = f"{self._name_as_factor()} * {other._name_as_factor()}"
        return self._of_same_class(convolution(self._coproduct, self._value, other._value), name)

    def _values_to_invert(self) -> Values:
        return self._value

    @recorded("__invert__")
    def __invert__(self) -> Self:
        return self._of_same_class(
            inverse(self._coproduct, self._values_to_invert(), self._name),
            f"{self._name_as_factor()}^-1",
        )

    def _series(self, constant: int, coefficient: Callable[[int], Value], what: str) -> Values:
        return series(self._coproduct, self._value, self._name, constant, coefficient, what)

    @recorded("__pow__")
    def __pow__(self, exponent: Number, modulus: None = None) -> Self:
        r = as_element(exponent, "the exponent")
        if r.parent() is not QQ or r not in ZZ:
            top = value_of(r, "the exponent")

            @cache
            def binomial(k: int) -> Value:
                return prod(((top + ONE * -i) * Value(QQ((1, i + 1))) for i in range(k)), start=ONE)

            values = self._series(1, binomial, "a fractional power")
            return self._of_same_class(values, f"{self._name_as_factor()}^({r})")
        name = f"{self._name_as_factor()}^{r}"
        coproduct, base = self._coproduct, (~self if r < 0 else self)._value
        power: Values = base if r else counit(coproduct)
        for bit in reversed(ZZ(abs(r)).bits()[:-1]):
            power = self._of_same_class(convolution(coproduct, power, power), name)._value
            if bit:
                power = self._of_same_class(convolution(coproduct, base, power), name)._value
        return self._of_same_class(
            with_cost_check(coproduct, power, "a convolution power") if r > 1 else power, name
        )

    @recorded("connected_part")
    def connected_part(self) -> LinearForm:
        r"""
        Return the form with the same values on connected quivers, and 0 on all other basis elements.

        It makes `\omega_c` from `\omega`, in each basis.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: omega_c = ContractionHopfAlgebra(QQ).omega_character().connected_part()
            sage: omega_c("2->1"), omega_c("2->1, 3"), omega_c("1")
            (-1/2, 0, 1)
        """
        if self.parent().domain()._bullet_is_one:
            raise ValueError("where • is 1, an isolated vertex cannot make a quiver disconnected")

        def value(m: Monomial) -> Value:
            return self._value(m) if m[0] >= 0 and m[0] + len(m[1]) == 1 else ZERO

        return self._linear_form(value, f"connected({self})")

    @recorded("log")
    def log(self) -> LinearForm:
        r"""
        Return the convolution logarithm of a form with the value 1 on the basis in degree 0.

        EXAMPLES:

        The logarithm of a character vanishes on products::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: log_e = ContractionHopfAlgebra(QQ).e_character().log()
            sage: log_e("3->2->1"), log_e("2->1, 4->3")
            (-1/12, 0)
        """
        values = self._series(
            1, lambda k: Value(QQ((-((-1) ** k), k))) if k else ZERO, "the logarithm"
        )
        return self._linear_form(values, f"log({self})", isinstance(self, Character))

    @recorded("exp")
    def exp(self) -> LinearForm:
        r"""
        Return the convolution exponential of a form that vanishes in degree 0.

        It is a character if the form is a linear combination of logarithms of characters.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: f = (-ContractionHopfAlgebra(QQ).e_character().log()).exp()
            sage: f("3->2->1"), f.parent()
            (1/3, Characters of Contraction Hopf algebra of mixed quivers over Rational Field)
        """
        values = self._series(0, lambda k: Value(QQ((1, factorial(k)))), "the exponential")
        forms = (Characters if self._is_infinitesimal else LinearForms)(self.parent().domain())
        return forms.element_class(forms, values, f"exp({self})")


class Character(LinearForm):
    r"""
    A multiplicative :class:`LinearForm`. It is only ever computed on connected quivers.

    Products, inverses and powers of characters are characters; sums and multiples are linear forms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: f = H.character(lambda G: 2^G.order())
        sage: f(H("2->1")^2 / H.bullet()), (f * ~f)("2->1")
        (8, 0)
    """

    _is_multiplicative = True

    def __init__(
        self, parent: _Forms, values: Values, name: str, by_definition: Values | None = None
    ) -> None:
        LinearForm.__init__(self, parent, multiplicative(values, name), name)
        self._values_by_definition = (
            self._value if by_definition is None else cache(multiplicative(by_definition, name))
        )

    def _values_to_invert(self) -> Values:
        return self._values_by_definition


class _Forms(UniqueRepresentation, ComparedOnSmallQuivers):
    def __init__(self, domain: Parent) -> None:
        self._domain, self._maps_to_scalars = domain, Hom(domain, domain.base_ring(), Sets())
        # As a Sage ring, the linear forms would be taken for the coefficients of a polynomial factor.
        additive = [CommutativeAdditiveGroups()] * isinstance(self, LinearForms)
        Parent.__init__(self, category=[Monoids(), *additive])

    def domain(self) -> Parent:
        """
        Return the algebra on which the forms are defined.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.e_character().parent().domain() is H
            True
        """
        return self._domain

    @recorded("one")
    def one(self) -> LinearForm:
        """
        Return the counit, the unit of the convolution.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).e_character().parent().one()("2->1")
            0
        """
        return self.element_class(self, counit(self._domain._coproduct), "counit")

    def _an_element_(self) -> LinearForm:
        return self.one()

    def __reduce__(self) -> tuple:
        return _restore_forms, (_PICKLE_VERSION, (isinstance(self, Characters), self._domain))

    def _is_restriction_of(self, other: Parent) -> bool:
        return isinstance(other, _Forms) and other.domain().has_coerce_map_from(self._domain)

    @recorded("__call__")
    def _element_constructor_(self, x: object) -> LinearForm:
        if isinstance(x, Character) or (
            isinstance(x, LinearForm) and isinstance(self, LinearForms)
        ):
            if self._domain._bullet_is_one > x.parent().domain()._bullet_is_one:
                x._exact_value_at(
                    self._domain.one()
                )  # refuses a form that does not pass to the quotient
            form = self.element_class(self, x._value, x._name)
            # To be infinitesimal depends on the counit, which the two kinds of algebra do not share.
            has_same_counit = x._coproduct.grouplike == form._coproduct.grouplike
            form._value, form._is_infinitesimal = x._value, x._is_infinitesimal and has_same_counit
            return form
        if isinstance(self, Characters):
            raise TypeError(f"{x!r} is no character; make one with the algebra's character()")
        scalar = value_of(x, "a multiple of the counit")
        unit = counit(self._domain._coproduct)
        return self.element_class(self, lambda m: scalar * unit(m), str(scalar.for_user()))


class LinearForms(_Forms):
    """The ring of the linear forms on an algebra, under convolution."""

    Element = LinearForm

    def _repr_(self) -> str:
        return f"Linear forms on {self._domain}"

    def _coerce_map_from_(self, other: Parent) -> bool:
        is_scalar = other in CommutativeRings() and not isinstance(other, QuiverModule)
        return (
            self._is_restriction_of(other)
            or is_scalar
            or self._domain.base_ring().has_coerce_map_from(other)
        )


class Characters(_Forms):
    r"""The monoid of the characters of an algebra. Those with a unit on `\bullet` are invertible."""

    Element = Character

    def _repr_(self) -> str:
        return f"Characters of {self._domain}"

    def _coerce_map_from_(self, other: Parent) -> bool:
        return isinstance(other, Characters) and self._is_restriction_of(other)

    def _pushout_(self, other: Parent) -> Parent | None:
        forms = LinearForms(self._domain)
        return forms if forms.has_coerce_map_from(other) else None


def _restore_forms(version: int, state: tuple) -> _Forms:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled set of forms")
    are_characters, domain = state
    return (Characters if are_characters else LinearForms)(domain)
