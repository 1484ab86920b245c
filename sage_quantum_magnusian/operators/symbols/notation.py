r"""
Between what users write and the symbols that are computed with
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Protocol

from sage.all import QQ, SR, LaurentPolynomialRing, PolynomialRing
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_mpair
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.numbers.scalars import as_element, is_polynomial_ring
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.fractions.denominators import Denominators
from sage_quantum_magnusian.operators.symbols.phases import Phases
from sage_quantum_magnusian.operators.symbols.star import Exponents, Key, SymbolAlgebra, SymbolTerms
from sage_quantum_magnusian.operators.symbols.variables import Variables
from sage_quantum_magnusian.runtime.messages.arguments import whole_number


class GraphNotation(Protocol):
    """What a sum over graphs needs: an algebra, and its coefficients as symbols."""

    @property
    def algebra(self) -> SymbolAlgebra: ...
    def scalar(self, c: Scalar) -> SymbolTerms: ...


class Notation(GraphNotation, Protocol):
    """How an oscillator's symbols are written. :class:`RingNotation` shows what the methods do."""

    def outward(self, symbol: SymbolTerms) -> Element: ...
    def reading(self, values: Sequence[object]) -> tuple[Notation, list[SymbolTerms]]: ...
    def by_powers(
        self, x: object, parameter: object
    ) -> tuple[Notation, dict[int, SymbolTerms]]: ...


def _numerator_ring(base: Parent) -> MPolynomialRing_base | None:
    """Return flat polynomials, if ``base`` is a field of rational functions over a number field."""
    if not isinstance(base, FractionField_generic):
        return None
    ring, names = base.ring(), ()
    while is_polynomial_ring(ring):
        ring, names = ring.base_ring(), ring.variable_names() + names
    field = ring.fraction_field()
    if not (field is QQ or isinstance(field, NumberField) and field.is_absolute()):
        return None
    return PolynomialRing(field, len(names), names) if 0 < len(names) == len(set(names)) else None


class RingNotation:
    """
    Symbols as elements of the ring of ``symbol``, with the roles that :class:`Oscillator` takes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
        sage: R.<t, a, ad> = QQ[]
        sage: RingNotation(t*a, t, [a], [ad], {}, {}).algebra.one()
        {((), 0, 0, 0): 1}
    """

    def __init__(
        self,
        symbol: object,
        time: Element,
        annihilation: Sequence[Element],
        creation: Sequence[Element],
        phases: Mapping[Element, object],
        truncation: Mapping[Element, int],
    ) -> None:
        roles = [time, *annihilation, *creation, *phases, *truncation]
        self.variables = Variables(symbol, roles)
        flat, place = self.variables.flat, self.variables.place
        if len(set(map(place, roles))) < len(roles):
            raise ValueError(f"each variable can have only one role, but these are given: {roles}")
        modes = [(place(a), place(ad)) for a, ad in zip(annihilation, creation)]
        self._mode_places = [i for mode in modes for i in mode]
        self._time_places = [place(time), *map(place, phases)]
        self._orders = {
            place(g): whole_number(k, f"the order in {g}") for g, k in truncation.items()
        }
        signed = isinstance(flat, LaurentPolynomialRing_mpair)
        self._phases = Phases([self._rate(rate) for rate in phases.values()], signed)
        numerators = _numerator_ring(flat.base_ring()) if phases else None
        self._denominators = None if numerators is None else Denominators(numerators)
        # In other rings of fractions, the rates are divided by as if they were variables.
        is_slow = flat.base_ring() is SR or isinstance(flat.base_ring(), FractionField_generic)
        rank, self._formal_rates = len(self._phases.basis), None
        if is_slow and numerators is None and rank > 1:
            self._formal_rates = Denominators(PolynomialRing(QQ, rank, "r"))
        self.algebra = SymbolAlgebra(
            self._working_ring(signed, numerators),
            modes,
            self._reciprocal,
            self._truncated if truncation else None,
        )

    def _working_ring(self, signed: bool, numerators: MPolynomialRing_base | None) -> Parent:
        """The variables of the flat ring, and after them those of the numerators."""
        flat = self.variables.flat
        has_parameters = flat.ngens() > len(self._mode_places) + len(self._time_places)
        kind = LaurentPolynomialRing if signed and has_parameters else PolynomialRing
        if numerators is None:
            return kind(flat.base_ring(), flat.variable_names()) if signed else flat
        return kind(
            numerators.base_ring(), [f"x{i}" for i in range(flat.ngens() + numerators.ngens())]
        )

    def _rate(self, rate: object) -> Element:
        base = self.variables.flat.base_ring()
        try:
            return base(as_element(rate, "a rate"))
        except (TypeError, ValueError):
            raise ValueError(
                f"the rate {rate!r} of a phase must lie in {base}; for i, take QuadraticField(-1)"
            ) from None

    def _truncated(self, x: MPolynomial) -> MPolynomial:
        kept = {
            e: c for e, c in x.dict().items() if all(e[i] <= k for i, k in self._orders.items())
        }
        return x.parent()(kept) if kept else x.parent().zero()

    def _parts(self, c: Element) -> tuple[int, dict[Exponents, Element]]:
        """Return the code of a coefficient's denominator, and the terms of its numerator."""
        if self._denominators is None:
            return 0, {(): c}
        numerators = self._denominators.ring
        code, number = self._denominators.reciprocal(numerators(c.denominator()))
        return code, {tuple(e): x * number for e, x in numerators(c.numerator()).dict().items()}

    def _reciprocal(self, phase: int) -> tuple[int, Scalar]:
        flat = self.variables.flat
        digits = self._phases.packing.digits(phase, len(self._phases.basis))
        rate = flat.base_ring()(sum(n * r for n, r in zip(digits, self._phases.basis)))
        if not rate.is_unit():
            monomial = self.outward({((), phase, 0, 0): self.algebra.ring.one()})
            advice = (
                "its inverse must lie in the base ring, so take a fraction field"
                if rate
                else "write these phases as powers of one variable of a Laurent ring"
            )
            raise ValueError(f"cannot integrate {monomial}, whose rate is {rate}; {advice}")
        if (formal := self._formal_rates) is not None:
            return formal.reciprocal(sum(n * r for n, r in zip(digits, formal.ring.gens())))
        if self._denominators is None:
            return 0, ~rate
        ((key, factor),) = self._split(flat(~rate)).items()
        return key[-1], factor

    def _split(self, x: MPolynomial) -> SymbolTerms:
        parts: dict[Key, dict[Exponents, Element]] = defaultdict(dict)
        for exponents, c in (self._truncated(x) if self._orders else x).dict().items():
            rest = list(exponents)
            for i in (self._time_places[0], *self._mode_places):
                if rest[i] < 0:
                    raise ValueError(f"{x} is not a polynomial in {x.parent().gen(i)}")
            k, *phase = (int(rest[i]) for i in self._time_places)
            for i in self._time_places:
                rest[i] = 0
            code, numerator = self._parts(c)
            terms = parts[(), self._phases.phase(phase), k, code]
            for e, number in numerator.items():
                place = (*rest, *e)
                terms[place] = terms[place] + number if place in terms else number
        return {key: value for key, terms in parts.items() if (value := self.algebra.ring(terms))}

    def _fraction(self, denominators: Denominators, parts: Mapping[int, dict]) -> Element:
        field = self.variables.flat.base_ring()
        code, top = denominators.added({d: denominators.ring(terms) for d, terms in parts.items()})
        bottom = denominators.ring.prod(factor**k for factor, k in denominators.factors(code))
        if field.ring() is denominators.ring:  # they are coprime, and Sage's gcd is slow
            return FractionFieldElement(field, top, bottom, coerce=False, reduce=False)
        scale = top.denominator() if top.base_ring() is QQ else 1  # for a ring over the integers
        return field(field.ring()(top * scale)) / field.ring()(bottom * scale)

    def _over_rates(self, rates: Denominators, parts: Mapping[int, dict]) -> Element:
        base, basis = self.variables.flat.base_ring(), self._phases.basis

        def value(form: MPolynomial) -> Element:
            return base.sum(form[r] * rate for r, rate in zip(rates.ring.gens(), basis))

        return base.sum(
            terms[()] / base.prod(value(form) ** k for form, k in rates.factors(code))
            for code, terms in parts.items()
        )

    def inward(self, x: object) -> SymbolTerms:
        """
        Return an element of the ring as a symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {}).inward(t^2*(a + ad))
            {((), 0, 2, 0): a + ad}
        """
        return self._split(self.variables.inward(x))

    def truncated(self, x: object) -> Element:
        """
        Return an element of the ring without the powers that are dropped.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, g, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {g: 1}).truncated((g + a)^2)
            2*g*a + a^2
        """
        return self.variables.outward(self._truncated(self.variables.inward(x)))

    def outward(self, symbol: SymbolTerms) -> Element:
        """
        Return a symbol as an element of the ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {}).outward({((), 0, 2, 0): a})
            t^2*a
        """
        flat = self.variables.flat
        size = flat.ngens()
        parts: dict[Exponents, dict[int, dict]] = defaultdict(lambda: defaultdict(dict))
        for (_, phase, power, code), value in symbol.items():
            times = (power, *self._phases.exponents(phase))
            for e, c in value.dict().items():
                exponents = list(e)
                for i, k in zip(self._time_places, times):
                    exponents[i] = k
                parts[tuple(exponents[:size])][code][tuple(exponents[size:])] = c
        if self._formal_rates is not None:
            terms = {e: self._over_rates(self._formal_rates, part) for e, part in parts.items()}
        elif self._denominators is None:
            terms = {e: part[0][()] for e, part in parts.items()}
        else:
            terms = {e: c for e, x in parts.items() if (c := self._fraction(self._denominators, x))}
        return self.variables.outward(flat(terms) if terms else flat.zero())

    def scalar(self, c: Scalar) -> SymbolTerms:
        """
        Return the coefficient of a graph as a symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, g, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {}).scalar(g/2)
            {((), 0, 0, 0): 1/2*g}
        """
        flat = self.variables.flat
        if not flat.has_coerce_map_from(c.parent()):
            raise TypeError(
                f"the sum depends on {c}, which does not lie in the oscillator's ring, {flat}"
            )
        return self._split(flat(c))

    def reading(self, values: Sequence[object]) -> tuple[Notation, list[SymbolTerms]]:
        """
        Return a notation that can write these values, and them as its symbols.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {}).reading([t, 2])[1]
            [{((), 0, 1, 0): 1}, {((), 0, 0, 0): 2}]
        """
        return self, list(map(self.inward, values))

    def by_powers(self, x: object, parameter: object) -> tuple[Notation, dict[int, SymbolTerms]]:
        """
        Return a notation that can write ``x``, and the part of ``x`` with each power of a parameter.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.notation import RingNotation
            sage: R.<t, g, a, ad> = QQ[]
            sage: RingNotation(a, t, [a], [ad], {}, {}).by_powers(g^2*a + 1, g)[1]
            {0: {((), 0, 0, 0): 1}, 2: {((), 0, 0, 0): g^2*a}}
        """
        place = self.variables.place(parameter)
        if place in self._mode_places:
            raise ValueError(
                f"the parameter must commute with all symbols, and the mode {parameter} does not"
            )
        parts: dict[int, dict] = defaultdict(dict)
        for e, c in self.variables.inward(x).dict().items():
            parts[int(e[place])][e] = c
        return self, {k: self._split(self.variables.flat(terms)) for k, terms in parts.items()}
