r"""
Products of basic operators, without their coefficients

A *letter* `(f, p, q)` acts on the subsystem `f`, and changes its occupation by `p - q`:

=========  ===============================================================================
boson      `a^{\dagger p} a^q`
fermion    `c^{\dagger p} c^q`, where `p` and `q` are 0 or 1
qubit      `\sigma_+` for `(1, 0)`, `\sigma_-` for `(0, 1)`, and `\sigma_z` for `(1, 1)`
levels     `|p\rangle \langle q|`
=========  ===============================================================================

A *word* is a product of letters of ascending subsystems; on the others it is 1. Words are linearly
independent, but for the projectors on all levels of one subsystem, whose sum is 1. Writing one of them
by the others would make sparse matrices dense.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import product
from math import comb, factorial, prod
from operator import xor
from typing import Literal, NamedTuple, TypeAlias

from sage.all import Rational
from sage.structure.element import Element

from sage_quantum_magnusian.core.numbers.like_terms import collected

Kind: TypeAlias = Literal["boson", "qubit", "fermion", "levels"]
Letter: TypeAlias = tuple[int, int, int]
Word: TypeAlias = tuple[Letter, ...]
WordSum: TypeAlias = Sequence[tuple[Word, Rational | int]]

_HALF = Rational((1, 2))
_REMEMBERED = 2**16
_ONE, _UP, _DOWN, _DIAGONAL = (0, 0), (1, 0), (0, 1), (1, 1)
# The products of two letters that are not 0.
_TABLES: dict[Kind, dict[tuple, dict[tuple[int, int], Rational | int]]] = {
    "qubit": {
        (_UP, _DOWN): {_ONE: _HALF, _DIAGONAL: _HALF},
        (_DOWN, _UP): {_ONE: _HALF, _DIAGONAL: -_HALF},
        (_DIAGONAL, _UP): {_UP: 1},
        (_UP, _DIAGONAL): {_UP: -1},
        (_DIAGONAL, _DOWN): {_DOWN: -1},
        (_DOWN, _DIAGONAL): {_DOWN: 1},
        (_DIAGONAL, _DIAGONAL): {_ONE: 1},
    },
    "fermion": {
        (_UP, _DOWN): {_DIAGONAL: 1},
        (_DOWN, _UP): {_ONE: 1, _DIAGONAL: -1},
        (_DIAGONAL, _UP): {_UP: 1},
        (_DOWN, _DIAGONAL): {_DOWN: 1},
        (_DIAGONAL, _DIAGONAL): {_DIAGONAL: 1},
    },
}


class Subsystem(NamedTuple):
    """One tensor factor of the states. A boson has the ``size`` 0, and any other that many states."""

    name: str
    kind: Kind
    size: int


def shift_of(word: Word, count: int) -> tuple[int, ...]:
    """
    Return by how much a word changes each of ``count`` occupations.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.words import shift_of
        sage: shift_of(((0, 2, 1), (2, 0, 1)), 3)
        (1, 0, -1)
    """
    shift = [0] * count
    for f, p, q in word:
        shift[f] = p - q
    return tuple(shift)


def _inside_and_outside(word: Word, mask: int) -> tuple[Word, Word]:
    return tuple(x for x in word if mask >> x[0] & 1), tuple(
        x for x in word if not mask >> x[0] & 1
    )


class Words:
    """The words on some ``subsystems``. If ``commuting``, a boson's two operators are variables."""

    def __init__(self, subsystems: Sequence[Subsystem], commuting: bool = False) -> None:
        self.subsystems, self._commuting = tuple(subsystems), commuting
        self.kinds = [subsystem.kind for subsystem in subsystems]
        self.bosons = [f for f, kind in enumerate(self.kinds) if kind == "boson"]
        remembered = lru_cache(_REMEMBERED)
        self._masks, self._parts = remembered(self._masks_of), remembered(_inside_and_outside)
        self._overlap = remembered(self._multiplied_overlap)

    def _multiplied_letters(self, left: Letter, right: Letter) -> WordSum:
        (f, p, q), (_, r, s) = left, right
        if self.kinds[f] == "levels":
            return [(((f, p, s),), 1)] if q == r else []
        if self.kinds[f] == "boson":
            found = {
                (p + r - k, q + s - k): comb(q, k) * comb(r, k) * factorial(k)
                for k in range(1 if self._commuting else min(q, r) + 1)
            }
        else:
            found = _TABLES[self.kinds[f]].get(((p, q), (r, s)), {})
        return [(() if pair == _ONE else ((f, *pair),), c) for pair, c in found.items()]

    def _odd(self, word: Word) -> list[int]:
        """Return the subsystems of the letters that anticommute."""
        return [f for f, p, q in word if p != q and self.kinds[f] == "fermion"]

    def _masks_of(self, word: Word) -> tuple[int, int, int]:
        """Return the subsystems with a letter, with an odd one, and below an odd number of odd ones."""
        odd = self._odd(word)
        below = reduce(xor, ((1 << f) - 1 for f in odd), 0)
        return sum(1 << f for f, _, _ in word), sum(1 << f for f in odd), below

    def _multiplied_overlap(self, u: Word, v: Word, forward: int, backward: int) -> WordSum:
        """Return a combination of uv and vu, letter by letter, for words on the same subsystems."""
        terms = (
            (sum((word for word, _ in parts), ()), sign * prod(c for _, c in parts))
            for sign, x, y in ((forward, u, v), (backward, v, u))
            for parts in (product(*map(self._multiplied_letters, x, y)) if sign else ())
        )
        return list(collected(terms).items())

    def product(self, u: Word, v: Word, commutator: bool = False) -> WordSum:
        """
        Return the product of two words, or their commutator.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: c, d = OperatorAlgebra(fermions="c, d").gens()
            sage: d*c, c*c.dag()  # indirect doctest
            (d*c, 1 - c†*c)
        """
        if not commutator and (not u or not v or u[-1][0] < v[0][0]):
            return [(u + v, 1)]
        (left, odd_u, below_u), (right, odd_v, below_v) = self._masks(u), self._masks(v)
        forward = -1 if (below_u & odd_v).bit_count() & 1 else 1
        backward = commutator and (1 if (below_v & odd_u).bit_count() & 1 else -1)
        if not (common := left & right) and not forward + backward:
            return []
        (u, rest_u), (v, rest_v) = self._parts(u, common), self._parts(v, common)
        found = self._overlap(u, v, forward, backward)
        return found and [(tuple(sorted(word + rest_u + rest_v)), c) for word, c in found]

    def adjoint(self, word: Word) -> tuple[Word, int]:
        """
        Return the adjoint of a word, as a word and a sign.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: c, d = OperatorAlgebra(fermions="c, d").gens()
            sage: (d*c).dag()  # indirect doctest
            c†*d†
        """
        return tuple((f, q, p) for f, p, q in word), (-1) ** comb(len(self._odd(word)), 2)

    def transition(self, f: int, p: int, q: int) -> WordSum:
        r"""
        Return `|p\rangle \langle q|` on a subsystem that is no boson.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: A = OperatorAlgebra(qubits="s")
            sage: A.transition(A.gen(), 0, 0)  # indirect doctest
            1/2 - 1/2*s_z
        """
        if p != q or self.kinds[f] == "levels":
            return [(((f, p, q),), 1)]
        return self._multiplied_letters((f, p, 1 - p), (f, 1 - p, p))

    def weight(self, word: Word, state: Sequence[Element | int]) -> Element | int:
        r"""
        Return the factor with which a word takes a state to the one that :func:`shift_of` gives.

        The states are `a^{\dagger n} \cdots c^\dagger d^\dagger \cdots |0\rangle`, without the roots
        that would normalize them. The occupation of a boson may be a variable.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.algebra.words import Subsystem, Words
            sage: Words([Subsystem("a", "boson", 0)]).weight(((0, 1, 2),), [x])
            (x - 1)*x
        """
        result: Element | int = 1
        for f, p, q in word:
            kind, n = self.kinds[f], state[f]
            if kind == "boson":
                result *= prod(n - j for j in range(q))
            elif kind == "qubit" and p == q:
                result *= 2 * n - 1
            elif n != q:
                return 0
            elif kind == "fermion" and p != q:
                result *= (-1) ** sum(m for m, k in zip(state[:f], self.kinds) if k == "fermion")
        return result

    def in_normal_order(self, word: Word) -> tuple[int, list[Letter]]:
        r"""
        Return a sign and the factors of a word: those that create, those that annihilate, the rest.

        Fermions are annihilated in descending order, so that `n_c n_d = c^\dagger d^\dagger d c`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a, c, d = OperatorAlgebra(bosons="a", fermions="c, d").gens()
            sage: a * c.dag()*c * d.dag()*d  # indirect doctest
            c†*d†*a*d*c
        """
        kinds = self.kinds
        whole = [
            x for x in word if kinds[x[0]] == "levels" or (kinds[x[0]], *x[1:]) == ("qubit", 1, 1)
        ]
        halves = [x for x in word if x not in whole]
        lowering = [(f, 0, q) for f, _, q in halves if q]
        lowering.sort(key=lambda x: (1, -x[0]) if kinds[x[0]] == "fermion" else (0, x[0]))
        factors = [*((f, p, 0) for f, p, _ in halves if p), *lowering, *whole]
        odd = self._odd(tuple(factors))
        return (-1) ** sum(f > g for i, f in enumerate(odd) for g in odd[i:]), factors
