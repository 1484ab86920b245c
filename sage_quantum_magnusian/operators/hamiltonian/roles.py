r"""
The language of a Hamiltonian, and the roles of its variables
"""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from copy import copy

from sage.structure.element import parent
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.expressions.conjugation import Conjugation, oscillating_parts
from sage_quantum_magnusian.operators.expressions.languages import Language, Polynomials
from sage_quantum_magnusian.operators.expressions.numbers import has_variables


def _is_sympy(x: object) -> bool:
    return "sympy" in sys.modules and isinstance(x, sys.modules["sympy"].Basic)


def creation_operators(annihilation: object) -> list[object]:
    """
    Return the conjugates of SymPy's operators. Commuting variables have none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.roles import creation_operators
        sage: creation_operators(x)
        Traceback (most recent call last):
        ...
        TypeError: give creation=, the variable that stands for the conjugate of x
    """
    modes = annihilation if isinstance(annihilation, (list, tuple)) else [annihilation]
    for a in modes:
        if not _is_sympy(a) or getattr(a, "is_commutative", True):
            raise TypeError(f"give creation=, the variable that stands for the conjugate of {a}")
    from sage_quantum_magnusian.operators.expressions.sympy_language import adjoint

    return list(map(adjoint, modes))


def _language(hamiltonian: object, modes: Sequence[object], others: Sequence[object]) -> Language:
    given = [*modes, hamiltonian, *others]
    if _is_sympy(hamiltonian) or any(map(_is_sympy, modes)):
        from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

        return SymPy(list(zip(modes[::2], modes[1::2])), given)
    if all(has_variables(parent(x)) for x in modes) and not isinstance(hamiltonian, Expression):
        return Polynomials(given)
    return Language()


class Roles:
    r"""
    The ``language``, the ``modes`` (`a`, `a^\dagger`, `b`, ...), the ``time`` and the ``frequencies``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
        sage: R.<g, a, ad> = QQ[]
        sage: roles = Roles(g*ad*a, [0.5], [a], [ad], None, {})
        sage: roles.modes, roles.time, roles.frequencies
        ([a, ad], t, [1/2])
    """

    def __init__(
        self,
        hamiltonian: object,
        frequencies: Sequence[object],
        annihilation: Sequence[object],
        creation: Sequence[object],
        time: object,
        conjugates: Mapping[object, object],
    ) -> None:
        modes = [x for mode in zip(annihilation, creation) for x in mode]
        others = [*conjugates, *conjugates.values(), *([] if time is None else [time])]
        self.language = _language(hamiltonian, modes, [*frequencies, *others])
        variables = [self._variable(x) for x in (*modes, *others)]
        if len(set(map(str, variables))) < len(variables):
            raise ValueError(
                f"each variable can have only one role, but these are given: {[*modes, *others]}"
            )
        self.modes = variables[: len(modes)]
        written = self.language.symbolic(hamiltonian, "the Hamiltonian")
        rates = [self.language.symbolic(w, "a frequency") for w in frequencies]
        self.takes_t_as_constant = False
        self.time = variables[-1] if time is not None else self._new_time(written, rates)
        pairs = [(self._variable(x), self._variable(y)) for x, y in conjugates.items()]
        pairs += zip(self.modes[::2], self.modes[1::2])
        self.conjugate = Conjugation(written, rates, pairs, self.time, self.language.conjugates)
        self.frequencies = [self.conjugate.resolved(w) for w in rates]
        for w, given in zip(self.frequencies, frequencies):
            self.require_constant(w, f"the frequency {given}")

    def _variable(self, x: object) -> Expression:
        variable = self.language.symbolic(x, "a mode or the time")
        if not variable.is_symbol():
            raise ValueError(
                f"a mode, the time or a symbol in conjugates must be a single variable, not {x}"
            )
        return variable

    def _new_time(self, hamiltonian: Expression, frequencies: Sequence[Expression]) -> Expression:
        time = self.language.symbol_named(name := "t")
        for part in oscillating_parts(hamiltonian):
            if part.has(time):
                raise ValueError(
                    f"the Hamiltonian holds {self.language.shown(part)}, but no time is given; "
                    "give time=t, or another variable as the time if t is a constant"
                )
        self.takes_t_as_constant = hamiltonian.has(time) and not any(
            x.has(time) for x in self.modes
        )
        while any(x.has(time) for x in (hamiltonian, *frequencies, *self.modes)):
            time = self.language.symbol_named(name := name + "_")
        return time

    def require_constant(self, x: Expression, what: str) -> None:
        """
        Refuse an expression that holds a mode or the time.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: Roles(0, [1 + t], [a], [ad], t, {})  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: the frequency t + 1 must be free of the modes and the time, but holds t
        """
        for variable in (*self.modes, self.time):
            if x.has(variable):
                raise ValueError(
                    f"{what} must be free of the modes and the time, but holds "
                    f"{self.language.shown(variable)}"
                )

    def expression(self, x: object, name: str, ordered: bool = True) -> Expression:
        """
        Return a value of the user as an exact expression, and an operator as its normal symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad = var("a, ad")
            sage: Roles(0, [1], [a], [ad], None, {}).expression(conjugate(0.5*I*a), "x")
            -1/2*I*ad
        """
        return self.conjugate.resolved(self.language.symbolic(x, name, ordered))

    def including(self, values: Sequence[object]) -> Roles:
        """
        Return the same roles, in a language that can write these values too.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: R.<a, ad> = QQ[]
            sage: Roles(0, [1], [a], [ad], None, {}).including([x]).language.native(SR(a)).parent()
            Symbolic Ring
        """
        roles = copy(self)
        roles.language = self.language.including(values)
        return roles
