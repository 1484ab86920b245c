r"""
Linear forms and characters of the contraction Hopf algebra, under convolution

.. MATH::

    (f * g)(G) = \sum_{H \preceq G} f(H) \, g(G/H)

A form is evaluated on demand, and keeps its values for as long as it lives. The values may lie in
any commutative `\mathbb{Q}`-algebra; those of two forms meet by Sage's coercion.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from math import prod
from typing import Any

from sage.all import QQ, ZZ, CommutativeAdditiveGroups, CommutativeRings, Integer, Monoids
from sage.structure.element import Element, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation

from sage_quantum_magnusian.core.scalars import as_element
from sage_quantum_magnusian.hopf import classes
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial
from sage_quantum_magnusian.hopf.elements import HopfElement
from sage_quantum_magnusian.hopf.recipes import made_alike, pickled, recorded
from sage_quantum_magnusian.runtime.versions import require_version

Values = Callable[[Monomial], Any]

_BULLET: Monomial = (1, ())
_PICKLE_VERSION = 1


def _counit(m: Monomial) -> Any:
    return QQ(not m[1])


def _convolution(f: Values, g: Values) -> Values:
    def value(m: Monomial) -> Any:
        terms = ((f(left), right, c) for (left, right), c in classes.coproduct(m).items())
        return sum((c * x * g(right) for x, right, c in terms if not _is_zero(x)), QQ.zero())

    return value


def _is_zero(x: Any) -> bool:
    return x.is_trivial_zero() if hasattr(x, "is_trivial_zero") else not x


def _inverse_of(value: Any, form: Any, m: Monomial) -> Any:
    if not value.is_unit():
        error = ZeroDivisionError if value.is_zero() else ArithmeticError
        raise error(f"{form} has the value {value} on {QuiverMonomial(m)}, which is not invertible")
    return value.parent()(~value)


def _guarded(values: Values, what: str) -> Values:
    def value(m: Monomial) -> Any:
        for part in m[1]:
            classes.require_recursion(part, what)
        return values(m)

    return value


class LinearForm(Element):
    r"""
    A linear form on a :class:`~sage_quantum_magnusian.ContractionHopfAlgebra`.

    Call it on an element, or on anything that ``MixedQuiver`` takes. Forms add and scale; ``*`` is
    the convolution, ``~`` its inverse, and ``^`` takes integer, rational and symbolic powers.

    Equality of two forms cannot be decided. So ``==`` is true for forms made in the same way,
    false if they differ on a small quiver, and else an error that points to :meth:`agrees_with`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ, directed=True)
        sage: e = H.e_character()
        sage: (~e)("2->1, 2->1"), (e^(1/2))("2->1"), (2*e - 1)(H("2->1") + 5)
        (-1/2*beta, 1/4, 6)
        sage: (H.e_character(0)^polygen(QQ, "q"))("3->2->1")
        1/4*q^2 - 1/12*q
    """

    def __init__(self, parent: Any, values: Values, name: str, infinitesimal: bool = False) -> None:
        Element.__init__(self, parent)
        self._value = cache(values)
        self._name = name
        self._is_infinitesimal = infinitesimal
        self._recipe: Any = object()

    def __reduce__(self) -> tuple:
        return pickled(self)

    def _repr_(self) -> str:
        return self._name

    def _factor(self) -> str:
        return f"({self._name})" if " " in self._name else self._name

    def _linear(self, values: Values, name: str, infinitesimal: bool = False) -> Any:
        forms = LinearForms(self.parent().domain())
        return forms.element_class(forms, values, name, infinitesimal)

    def _alike(self, values: Values, name: str) -> Any:
        """Return a character from a character, and else a linear form."""
        return type(self)(self.parent(), values, name)

    def __call__(self, x: Any) -> Any:
        H = self.parent().domain()
        if not isinstance(x, HopfElement):
            x = H(x)
        return sum((c * self._value(H.indices()(m)._monomial) for m, c in x), QQ.zero())

    def agrees_with(self, other: LinearForm, elements: Iterable[Any]) -> bool:
        """
        Return whether the two forms have the same value on each of ``elements``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra, quivers
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (~H.e_character()).agrees_with(H.omega_character(), quivers.connected(3))
            True
        """
        return all((self(x) - other(x)).is_zero() for x in elements)

    def __hash__(self) -> int:
        return 0  # no two forms are known to differ without evaluating them

    def __bool__(self) -> bool:
        return bool(self != LinearForms(self.parent().domain()).zero())

    def _richcmp_(self, other: LinearForm, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        if made_alike(self, other):
            return op == op_EQ
        for text in ("", "1", "2->1", "1->1", "3->2->1", "2->1:red", "2->1:blue", "1->1:blue"):
            try:
                if not self.agrees_with(other, [text]):
                    return op == op_NE
            except (ValueError, TypeError, KeyError):  # not every form is defined on all of them
                continue
        raise NotImplementedError(
            f"cannot decide whether {self} and {other} are equal; "
            "agrees_with() compares them on the quivers that you choose"
        )

    @recorded("__add__")
    def _add_(self, other: LinearForm) -> LinearForm:
        both = self._is_infinitesimal and other._is_infinitesimal
        return self._linear(lambda m: self._value(m) + other._value(m), f"{self} + {other}", both)

    @recorded("__neg__")
    def _neg_(self) -> LinearForm:
        return self._linear(lambda m: -self._value(m), f"-{self._factor()}", self._is_infinitesimal)

    @recorded("__sub__")
    def _sub_(self, other: LinearForm) -> LinearForm:
        difference = self._add_(-other)
        difference._name = f"{self} - {other._factor()}"
        return difference

    def _acted_upon_(self, scalar: Any, self_on_left: bool) -> LinearForm | None:
        if isinstance(scalar, HopfElement) or parent(scalar) not in CommutativeRings():
            return None
        return self._scaled(scalar)

    @recorded("__mul__")
    def _scaled(self, scalar: Any) -> LinearForm:
        name = f"({scalar}) {self._factor()}"
        return self._linear(lambda m: scalar * self._value(m), name, self._is_infinitesimal)

    def __truediv__(self, other: Any) -> LinearForm:
        return self * ~(other if isinstance(other, LinearForm) else as_element(other, "a divisor"))

    @recorded("__mul__")
    def _mul_(self, other: LinearForm) -> LinearForm:
        name = f"{self._factor()} * {other._factor()}"
        return self._alike(_convolution(self._value, other._value), name)

    def _values_to_invert(self) -> Values:
        return self._value

    @recorded("__invert__")
    def __invert__(self) -> LinearForm:
        f = self._values_to_invert()
        _inverse_of(f(_BULLET), self, _BULLET)

        @cache
        def g(m: Monomial) -> Any:
            # In (f * g)(m) = 0, the edgeless cut-subquiver is the only term that holds g(m).
            edgeless = (classes.size_of(m)[0], ())
            terms = classes.coproduct(m).items()
            rest = sum(c * f(left) * g(right) for (left, right), c in terms if left[1])
            return (_counit(m) - rest) * _inverse_of(f(edgeless), self, edgeless)

        return self._alike(_guarded(g, "the convolution inverse"), f"{self._factor()}^-1")

    def _series(self, constant: int, coefficient: Callable[[int], Any], what: str) -> Values:
        """Return the power series in ``self - constant``, which ends as that lowers the degree."""

        def shifted(m: Monomial) -> Any:
            value = self._value(m) - constant * _counit(m)
            if not m[1] and not value.is_zero():
                raise ValueError(
                    f"{what} needs the value {constant} on every power of •, "
                    f"but {self} has {self._value(m)} on {QuiverMonomial(m)}"
                )
            return value

        shifted(_BULLET)
        powers: list[Values] = [_counit]

        def value(m: Monomial) -> Any:
            degree = classes.size_of(m)[1]
            while len(powers) <= max(degree, 1):
                powers.append(cache(_convolution(shifted, powers[-1])))
            return sum(coefficient(k) * powers[k](m) for k in range(max(degree, 1) + 1))

        return _guarded(value, what)

    @recorded("__pow__")
    def __pow__(self, exponent: Any, modulus: None = None) -> LinearForm:
        r = as_element(exponent, "the exponent")
        name = (
            f"{self._factor()}^{r}" if r.parent() is QQ and r in ZZ else f"{self._factor()}^({r})"
        )
        if r.parent() is not QQ or r not in ZZ:

            def binomial(k: int) -> Any:
                return prod(((r - i) * QQ((1, i + 1)) for i in range(k)), start=QQ.one())

            return self._alike(self._series(1, binomial, "a fractional power"), name)
        base = (~self if r < 0 else self)._value
        power: Values = base if r else _counit
        for bit in reversed(ZZ(abs(r)).bits()[:-1]):
            power = self._alike(_convolution(power, power), name)._value
            if bit:
                power = self._alike(_convolution(base, power), name)._value
        return self._alike(_guarded(power, "a convolution power") if r > 1 else power, name)

    @recorded("log")
    def log(self) -> LinearForm:
        r"""
        Return the convolution logarithm of a form with the value 1 on all powers of `\bullet`.

        EXAMPLES:

        The logarithm of a character vanishes on products::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: log_e = ContractionHopfAlgebra(QQ).e_character().log()
            sage: log_e("3->2->1"), log_e("2->1, 4->3")
            (-1/12, 0)
        """
        values = self._series(1, lambda k: QQ((-((-1) ** k), k)) if k else 0, "the logarithm")
        return self._linear(values, f"log({self})", isinstance(self, Character))

    @recorded("exp")
    def exp(self) -> LinearForm:
        r"""
        Return the convolution exponential of a form that vanishes on all powers of `\bullet`.

        It is a character if the form is a linear combination of logarithms of characters.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: f = (-ContractionHopfAlgebra(QQ).e_character().log()).exp()
            sage: f("3->2->1"), f.parent()
            (1/3, Characters of Contraction Hopf algebra of mixed quivers over Rational Field)
        """
        values = self._series(0, lambda k: 1 / Integer(k).factorial(), "the exponential")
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

    def __init__(self, parent: Any, values: Values, name: str, plain: Values | None = None) -> None:
        LinearForm.__init__(self, parent, self._multiplicative(values), name)
        self._plain = self._value if plain is None else self._multiplicative(plain)

    def _multiplicative(self, values: Values) -> Values:
        connected = cache(values)

        def value(m: Monomial) -> Any:
            bullet = connected(_BULLET)
            base = bullet if m[0] >= 0 else _inverse_of(bullet, self, _BULLET)
            return prod((connected((0, (part,))) for part in m[1]), start=base ** abs(m[0]))

        return value

    def _values_to_invert(self) -> Values:
        return self._plain


class _Forms(UniqueRepresentation, Parent):
    def __init__(self, domain: Any) -> None:
        self._domain = domain
        # As a Sage ring, the linear forms would be taken for the coefficients of a polynomial factor.
        additive = [CommutativeAdditiveGroups()] * isinstance(self, LinearForms)
        Parent.__init__(self, category=[Monoids(), *additive])

    def domain(self) -> Any:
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
    def one(self) -> Any:
        """
        Return the counit, the unit of the convolution.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).e_character().parent().one()("2->1")
            0
        """
        return self.element_class(self, _counit, "counit")

    def _an_element_(self) -> Any:
        return self.one()

    def __reduce__(self) -> tuple:
        return _restore_forms, (_PICKLE_VERSION, (isinstance(self, Characters), self._domain))

    def _restricts(self, other: Any) -> bool:
        return isinstance(other, _Forms) and other.domain().has_coerce_map_from(self._domain)

    @recorded("__call__")
    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, Character) or (
            isinstance(x, LinearForm) and isinstance(self, LinearForms)
        ):
            form = self.element_class(self, x._value, x._name)
            form._value, form._is_infinitesimal = x._value, x._is_infinitesimal
            return form
        if isinstance(self, Characters):
            raise TypeError(f"{x!r} is no character; make one with the algebra's character()")
        scalar = as_element(x, "a multiple of the counit")
        return self.element_class(self, lambda m: scalar * _counit(m), str(scalar))


class LinearForms(_Forms):
    """The ring of the linear forms on an algebra, under convolution."""

    Element = LinearForm

    def _repr_(self) -> str:
        return f"Linear forms on {self._domain}"

    def _coerce_map_from_(self, other: Any) -> bool:
        return self._restricts(other) or self._domain.base_ring().has_coerce_map_from(other)


class Characters(_Forms):
    r"""The monoid of the characters of an algebra. Those with a unit on `\bullet` are invertible."""

    Element = Character

    def _repr_(self) -> str:
        return f"Characters of {self._domain}"

    def _coerce_map_from_(self, other: Any) -> bool:
        return isinstance(other, Characters) and self._restricts(other)

    def _pushout_(self, other: Any) -> Any:
        forms = LinearForms(self._domain)
        return forms if forms.has_coerce_map_from(other) else None


def _restore_forms(version: int, state: tuple) -> _Forms:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled set of forms")
    are_characters, domain = state
    return (Characters if are_characters else LinearForms)(domain)
