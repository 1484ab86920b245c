r"""
Warnings about results that are exact, but of no use: at a resonance, and near one
"""

from __future__ import annotations

import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable
from math import inf

from sage.all import SR
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.operators.algebra.words import Word
from sage_quantum_magnusian.operators.expressions.decimals import in_floats
from sage_quantum_magnusian.operators.hamiltonian.frame.frame import Frame
from sage_quantum_magnusian.operators.series import Series
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms


def warn(text: str) -> None:
    """
    Give a warning at the line that has called into this package.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.doubts import warn
        sage: warn("mind this")
        doctest:...: UserWarning: mind this
    """
    caller, level = sys._getframe(), 1
    while caller.f_back and caller.f_globals.get("__name__", "").startswith(
        __name__.partition(".")[0]
    ):
        caller, level = caller.f_back, level + 1
    warnings.warn(text, stacklevel=level)


class Doubts:
    """
    The warnings of one system. Each method says whether it has given one.

    If it ``checks_sizes``, a term is held against its denominator, where that is ``below`` a size.
    """

    def __init__(self, checks_sizes: bool = True, below: float = inf) -> None:
        self.checks_sizes, self._below = checks_sizes, below

    def _of_zeros(self, frame: Frame, denominators: Iterable[tuple[Word, MPolynomial]]) -> bool:
        rates, shown, found = frame.rates, frame.setting.shown, []
        for word, x in set(denominators) if rates.occupations else ():
            if (zero := rates.lowest_zero(x)) is not None:
                lowered = {f: q for f, _, q in word if f in rates.occupations}
                state = {f: n + lowered.get(f, 0) for f, n in zero.items()}
                found.append(
                    ((sum(state.values()), len(word), word, str(x)), word, x, state, lowered)
                )
        if found:
            _, word, x, state, lowered = min(found, key=lambda item: item[0])
            x = rates.substituted(x, tuple((f, True, -q) for f, q in lowered.items()))
            where = ", ".join(f"{frame.words.subsystems[f].name} = {n}" for f, n in state.items())
            denominator, bits = rates.coefficients.polynomial(x), frame.setting.decimals.bits
            warn(
                f"there is a resonance at the occupation{'s' * (len(state) > 1)} {where}, where the "
                f"denominator {shown({(): in_floats(denominator, bits) if bits else denominator})}"
                f"{f' of the term {shown({word: SR.one()})}' * bool(word)} is 0. The result holds only "
                "on states that reach no resonance; energy() and energy_matrix() hold on all that are "
                "given by numbers.",
            )
        return bool(found)

    def of_poles(self, frame: Frame, symbol: SymbolTerms) -> bool:
        """
        Name the lowest occupations at which a denominator of a symbol is 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen()
            sage: U = QuantumSystem(b.dag()^2*b^2, b + b.dag()).dyson(1)  # indirect doctest
            doctest:...: UserWarning: there is a resonance at the occupation b = 0, ...
        """
        factors = frame.rates.coefficients.denominators.factors
        return self._of_zeros(frame, ((key[0], x) for key in symbol for x, _ in factors(key[-1])))

    def of_sizes(
        self, frame: Frame, terms: Iterable[tuple[Word, SymbolTerms, float]], where: str
    ) -> bool:
        """
        Name the largest of some words, if its scalar times a factor exceeds 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(a.dag()*a/1000, (a + a.dag())/10).energy(0, 2)  # indirect doctest
            doctest:...: UserWarning: the term a† exceeds its denominator on the level 0, with 0.1
            against 0.001, ...
            -10
        """
        # A projector on a qubit spreads one term over the words with and without its Pauli z.
        kinds = frame.words.kinds
        parts: dict[tuple[Word, int], list[tuple[float, Word]]] = defaultdict(list)
        for word, x, c in terms:
            rest = tuple((f, p, q) for f, p, q in word if p != q or kinds[f] != "qubit")
            for (phase, _), z in frame.sizes(x).items():
                parts[rest, phase].append((abs(z) * c, word))
        sizes = (
            (sum(size for size, _ in x), min((word for _, word in x), key=len), phase)
            for (_, phase), x in parts.items()
        )
        large = (x for x in sizes if x[0] > 1 and abs(frame.rates.size(x[2])) < self._below)
        ratio, word, phase = max(large, default=(0, (), 0))
        if ratio > 1:
            rate = abs(frame.rates.size(phase))
            warn(
                f"the term {frame.setting.shown({word: SR.one()})} exceeds its denominator{where}, with "
                f"{ratio * rate:.3g} against {rate:.3g}, so the sum of the orders is of no use. Near a "
                "resonance, make it exact and put the detuning into V, or use keep= of QuantumSystem.",
            )
        return ratio > 1

    def of_series(self, frame: Frame, eliminated: Series) -> bool:
        """
        Name a resonance of the terms that a series removes, and one that is too large on its lowest states.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen()
            sage: S = QuantumSystem(6*b.dag()*b - b.dag()^2*b^2, x*(b + b.dag()))
            sage: H = S.effective_hamiltonian(2)  # indirect doctest
            doctest:...: UserWarning: there is a resonance at the occupation b = 3, where the denominator
            -2*number_b + 6 of the term b† is 0. ...
        """
        rates, factors = frame.rates, frame.rates.coefficients.denominators.factors
        has_pole = self._of_zeros(
            frame, ((key[0], rates.rate(key[1])) for x in eliminated for key in x)
        )
        if not (self.checks_sizes and frame.is_numeric):
            return has_pole
        for order, symbol in enumerate(eliminated):
            for raised in (None, *rates.occupations) if order == 1 else (None,):
                move, scalars = (
                    tuple((f, False, int(f == raised)) for f in rates.occupations),
                    symbol,
                )
                if move:
                    codes = {key[-1] for key in symbol}
                    finite = {
                        c for c in codes if all(rates.substituted(x, move) for x, _ in factors(c))
                    }
                    scalars = collected(
                        rates.moved({k: x for k, x in symbol.items() if k[-1] in finite}, move)
                    )
                where = (
                    ""
                    if raised is None
                    else f" with one more quantum of {frame.words.subsystems[raised].name}"
                )
                if self.of_sizes(
                    frame, ((w, x, 1) for w, x in frame.by_words(scalars).items()), where
                ):
                    return True
        return has_pole
