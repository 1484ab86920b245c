r"""
Operators in normal order, as text and in LaTeX
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import SR, latex
from sage.misc.latex import latex_variable_name
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg

from sage_quantum_magnusian.operators.algebra.terms import Terms, numbers_in, summed
from sage_quantum_magnusian.operators.algebra.words import Letter, Word, Words


def _with_identities(words: Words, terms: Terms) -> Terms:
    """Replace the sum of the projectors on all levels of a subsystem by 1."""
    for f, (_, kind, size) in enumerate(words.subsystems):
        for word in [word for word in terms if kind == "levels" and (f, 0, 0) in word]:
            c, rest = terms[word], tuple(x for x in word if x[0] != f)
            row = [tuple(sorted([*rest, (f, k, k)])) for k in range(size)]
            if all(other in terms and (terms[other] - c).is_trivial_zero() for other in row):
                terms = summed([*terms.items(), *((other, -c) for other in row), (rest, c)])
    return terms


def ordered_terms(
    words: Words, terms: Terms
) -> Iterator[tuple[Word, int, list[Letter], Expression]]:
    """
    Yield each word, the sign and the factors of its normal order, and the coefficient to their left.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: a.dag() * var("number_a")  # indirect doctest
        (number_a - 1)*a†
    """
    terms, numbers = _with_identities(words, terms), numbers_in(words, terms)
    ordered = {word: words.in_normal_order(word) for word in terms}

    def position(word: Word) -> tuple:
        sizes = [1 if words.kinds[f] == "levels" else max(p, q) for f, p, q in ordered[word][1]]
        return sum(sizes), [
            (f, p, q) if words.kinds[f] == "levels" else (f, -p, q) for f, p, q in word
        ]

    for word in sorted(terms, key=position):
        c, (sign, factors) = terms[word], ordered[word]
        if numbers:
            c = c.subs({numbers[f]: numbers[f] - p for f, p, _ in word if f in numbers})
        yield word, sign, factors, c if sign == 1 else -c


def _factor_text(words: Words, letter: Letter) -> str:
    f, p, q = letter
    name, kind, _ = words.subsystems[f]
    if kind == "levels":
        return f"{name}[{p},{q}]"
    if p and q:
        return f"{name}_z"
    return name + "†" * bool(p) + f"^{p + q}" * (p + q > 1)


def _factor_latex(words: Words, letter: Letter) -> str:
    f, p, q = letter
    name, kind = latex_variable_name(words.subsystems[f].name), words.kinds[f]
    if kind == "levels":
        return rf"|{p}\rangle\langle {q}|_{{{name}}}"
    if kind == "qubit":
        return rf"\sigma^{{{'z' if p and q else '+' if p else '-'}}}_{{{name}}}"
    above = " ".join([r"\dagger"] * bool(p) + [str(p + q)] * (p + q > 1))
    return f"{name}^{{{above}}}" if above else name


def _is_sum(c: Expression) -> bool:
    if not c.is_numeric():
        return c.operator() is add_vararg
    return not (SR(c.real()).is_trivial_zero() or SR(c.imag()).is_trivial_zero())


def written(words: Words, terms: Terms, in_latex: bool = False) -> str:
    r"""
    Return an operator as text, or in LaTeX.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a, s, q = OperatorAlgebra(bosons="a", qubits="s", levels={"q": 2}).gens()
        sage: y = a.dag()^2*a^2 - (1 + I)*s.dag()*q; y  # indirect doctest
        (-I - 1)*s†*q[0,1] + a†^2*a^2
        sage: latex(y)
        \left(-i - 1\right) \sigma^{+}_{s} |0\rangle\langle 1|_{q} + a^{\dagger 2} a^{2}
    """
    times, brackets = (" ", r"\left({}\right)") if in_latex else ("*", "({})")
    factor_form = _factor_latex if in_latex else _factor_text
    parts = []
    for _, _, factors, c in ordered_terms(words, terms):
        text, monomial = str(latex(c) if in_latex else c), [factor_form(words, x) for x in factors]
        if not factors:
            parts.append(text)
        elif text in ("1", "-1"):
            parts.append(text[:-1] + times.join(monomial))
        else:
            parts.append(times.join([brackets.format(text) if _is_sum(c) else text, *monomial]))
    rest = (f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in parts[1:])
    return parts[0] + "".join(rest) if parts else "0"
