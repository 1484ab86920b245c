r"""
The algebra of bosons, qubits, fermions and levels
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from sage.all import SR, Algebras, I, Rational
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_quantum_magnusian.operators.algebra.element import Notes, Operator, noted
from sage_quantum_magnusian.operators.algebra.terms import Terms, summed
from sage_quantum_magnusian.operators.algebra.words import Kind, Subsystem, Words
from sage_quantum_magnusian.operators.expressions.languages import is_sympy
from sage_quantum_magnusian.operators.expressions.numbers import Numbers
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

if TYPE_CHECKING:
    import sympy

    from sage_quantum_magnusian.operators.algebra.sympy_operators import SymPyOperators
    from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

_PICKLE_VERSION = 1
_PLURALS = {"boson": "bosons", "qubit": "qubits", "fermion": "fermions", "levels": "levels"}


def _names(given: str | Iterable[str], what: str) -> list[str]:
    if isinstance(given, str):
        given = given.replace(",", " ").split()
    if not isinstance(given, Iterable) or isinstance(given, (set, frozenset)):
        raise TypeError(f"{what} must be names such as 'a, b', or a list of them, not {given!r}")
    names = list(given)
    for name in names:
        if not isinstance(name, str) or not f"_{name}".isidentifier() or not name:
            raise ValueError(f"a name is made of letters, digits and underscores, unlike {name!r}")
    return names


class OperatorAlgebra(UniqueRepresentation, Parent):
    r"""
    The operators on some bosons, qubits, fermions and systems of levels.

    The generators come in this order, and each lowers one occupation by one. Fermions anticommute
    among themselves; all other subsystems commute. The scalars are Sage's numbers and symbols.

    INPUT:

    - ``bosons`` -- names, such as ``"a, b"``, of modes with `[a, a^\dagger] = 1`
    - ``qubits`` -- names; the generator is `\sigma_-`
    - ``fermions`` -- names
    - ``levels`` -- a dict from names to numbers of levels. The generator is
      `\sum_k \sqrt{k} \, |k - 1\rangle \langle k|`, so that `q^\dagger q` counts the level.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: A = OperatorAlgebra(bosons="a", qubits="s", fermions="c, d", levels={"q": 3}); A
        Operator algebra of the bosons a, the qubits s, the fermions c, d, the levels q (3)
        sage: a, s, c, d, q = A.gens()
        sage: a*a.dag(), s*s.dag(), c*d + d*c, q.dag()*q
        (1 + a†*a, 1/2 - 1/2*s_z, 0, q[1,1] + 2*q[2,2])

    SymPy's bosons, fermions and Pauli operators are taken by their names::

        sage: from sympy.physics.quantum.boson import BosonOp
        sage: from sympy.physics.quantum.pauli import SigmaX
        sage: A(BosonOp("a") * SigmaX("s"))
        s†*a + a*s

    TESTS::

        sage: TestSuite(A).run()
    """

    Element = Operator

    @staticmethod
    def __classcall_private__(
        cls: type,
        *,
        bosons: str | Iterable[str] = (),
        qubits: str | Iterable[str] = (),
        fermions: str | Iterable[str] = (),
        levels: Mapping[str, int] | None = None,
    ) -> OperatorAlgebra:
        if levels is not None and not isinstance(levels, Mapping):
            raise TypeError(f"levels must be a dict such as {{'q': 3}}, not {levels!r}")
        groups: list[tuple[Kind, str | Iterable[str], int]] = [
            ("boson", bosons, 0),
            ("qubit", qubits, 2),
            ("fermion", fermions, 2),
        ]
        for name, size in (levels or {}).items():
            groups.append(
                ("levels", [name], whole_number(size, f"the number of levels of {name}", 1))
            )
        subsystems = tuple(
            Subsystem(name, kind, size)
            for kind, given, size in groups
            for name in _names(given, _PLURALS[kind])
        )
        if not subsystems:
            raise ValueError("give the names of some bosons, qubits, fermions or levels")
        names = [subsystem.name for subsystem in subsystems]
        if len(set(names)) < len(names):
            raise ValueError(f"two generators are named {max(names, key=names.count)}")
        return UniqueRepresentation.__classcall__(cls, subsystems)

    def __init__(self, subsystems: tuple[Subsystem, ...]) -> None:
        self._words = Words(subsystems)
        names = tuple(subsystem.name for subsystem in subsystems)
        Parent.__init__(self, base=SR, category=Algebras(SR), names=names, normalize=False)

    def __reduce__(self) -> tuple:
        return _restore_algebra, (_PICKLE_VERSION, list(map(tuple, self._words.subsystems)))

    def _repr_(self) -> str:
        names: dict[str, list[str]] = {}
        for name, kind, size in self._words.subsystems:
            names.setdefault(_PLURALS[kind], []).append(
                f"{name} ({size})" if kind == "levels" else name
            )
        return "Operator algebra of " + ", ".join(
            f"the {k} {', '.join(x)}" for k, x in names.items()
        )

    def _operator(self, terms: Terms, notes: Notes | None = None) -> Operator:
        return self.element_class(self, terms, notes or {})

    def _coerce_map_from_(self, ring: Parent) -> bool:
        return SR.has_coerce_map_from(ring)

    def _element_constructor_(self, x: object) -> Operator:
        if isinstance(x, Operator):
            raise TypeError(f"{x} lies in another algebra, the {x.parent()}")
        if is_sympy(x):
            return self._from_sympy(x)
        return self._operator(summed([((), Numbers().symbolic(x, "a scalar"))]))

    def _an_element_(self) -> Operator:
        # The coercion model asks for this, so it cannot be made by arithmetic with scalars.
        return self._operator(summed(term for x in self.gens() for term in x._terms.items()))

    def _in_sympy(self, notes: Notes) -> tuple[SymPy, SymPyOperators]:
        from sage_quantum_magnusian.operators.algebra.sympy_operators import SymPyOperators, raising
        from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

        language, known = SymPy([], keeps_names=True), noted(notes, "lowering")
        language.originals.update(noted(notes, "symbol"))
        lowering = ((f, known.get(name)) for f, (name, _, _) in enumerate(self._words.subsystems))
        pairs = {f: (a, raising(a)) for f, a in lowering if a is not None}
        return language, SymPyOperators(self._words, language, pairs)

    def _from_sympy(self, x: sympy.Expr) -> Operator:
        from sage_quantum_magnusian.operators.algebra.sympy_operators import subsystems_in

        notes: dict[tuple[str, str], object] = {}
        for (kind, name), a in subsystems_in([x]).items():
            fitting = [
                s.name for s in self._words.subsystems if s.kind == kind and name in ("", s.name)
            ]
            if len(fitting) != 1 or notes.setdefault(("lowering", fitting[0]), a) != a:
                raise ValueError(
                    f"the {kind} {name or 'without a name'} is no single generator of the {self}"
                )
        language, operators = self._in_sympy(notes)
        terms = operators.terms(
            x,
            lambda y: language.symbolic(y, "an operator"),
            inverse=lambda y: (~self._operator(y))._terms,
        )
        for role, found in (("symbol", language.originals), ("conjugate", language.conjugates)):
            notes.update({(role, name): value for name, value in found.items()})
        return self._operator(terms, notes)

    def _sum_of_transitions(self, f: int, entries: Iterable[tuple[int, int, object]]) -> Operator:
        transition = self._words.transition
        return self._operator(
            summed((w, SR(c) * d) for p, q, c in entries for w, d in transition(f, p, q))
        )

    def ngens(self) -> int:
        """
        Return the number of generators.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: OperatorAlgebra(bosons="a, b").ngens()
            2
        """
        return len(self._words.subsystems)

    def gen(self, i: int = 0) -> Operator:
        """
        Return the generator with this number.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: OperatorAlgebra(levels={"q": 3}).gen()
            q[0,1] + sqrt(2)*q[1,2]
        """
        if (f := whole_number(i, "the number of a generator")) >= self.ngens():
            raise IndexError(
                f"there is no generator {f}; they are numbered from 0 to {self.ngens() - 1}"
            )
        _, kind, size = self._words.subsystems[f]
        if kind == "levels":
            return self._sum_of_transitions(f, ((k - 1, k, SR(k).sqrt()) for k in range(1, size)))
        return self._operator({((f, 0, 1),): SR.one()})

    def gens(self) -> tuple[Operator, ...]:
        """
        Return the lowering operators: of the bosons, the qubits, the fermions and the levels.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: OperatorAlgebra(qubits="s", bosons="a, b").gens()
            (a, b, s)
        """
        return tuple(map(self.gen, range(self.ngens())))

    def _finite(self, generator: object) -> tuple[int, int]:
        """Return the number and the size of the qubit or the levels that a generator belongs to."""
        own = (
            generator._terms
            if isinstance(generator, Operator) and generator.parent() is self
            else {}
        )
        for f in {letter[0] for word in own for letter in word}:
            if self._words.kinds[f] in ("qubit", "levels") and self.gen(f) == generator:
                return f, self._words.subsystems[f].size
        raise ValueError(
            f"{generator!r} is not the generator of a qubit or of levels in the {self}"
        )

    def transition(self, generator: Operator, i: int, j: int) -> Operator:
        r"""
        Return `|i\rangle \langle j|` for the generator of a qubit or of levels.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: A = OperatorAlgebra(levels={"q": 3}); q = A.gen()
            sage: A.transition(q, 0, 2) * q.dag()
            sqrt(2)*q[0,1]
        """
        (f, size), i, j = (
            self._finite(generator),
            whole_number(i, "a level"),
            whole_number(j, "a level"),
        )
        if max(i, j) >= size:
            raise ValueError(
                f"there is no level {max(i, j)}; they are numbered from 0 to {size - 1}"
            )
        return self._sum_of_transitions(f, [(i, j, 1)])

    def spin(self, generator: Operator) -> tuple[Operator, Operator, Operator]:
        r"""
        Return `(J_x, J_y, J_z)` for the generator of a qubit or of `2j + 1` levels.

        `J_z` is `-j` at the occupation 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: A = OperatorAlgebra(levels={"q": 3}); Jx, Jy, Jz = A.spin(A.gen())
            sage: Jz, Jx^2 + Jy^2 + Jz^2
            (-q[0,0] + q[2,2], 2)
        """
        f, size = self._finite(generator)
        down = self._sum_of_transitions(
            f, ((k - 1, k, SR(k * (size - k)).sqrt()) for k in range(1, size))
        )
        Jz = self._sum_of_transitions(f, ((k, k, k - Rational((size - 1, 2))) for k in range(size)))
        return (down + down.dag()) / 2, (down - down.dag()) * SR(I / 2), Jz

    def pauli(self, generator: Operator) -> tuple[Operator, ...]:
        r"""
        Return `(\sigma_x, \sigma_y, \sigma_z)` of a qubit. `\sigma_z` is `+1` at the occupation 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: A = OperatorAlgebra(qubits="s"); A.pauli(A.gen())
            (s† + s, -I*s† + I*s, s_z)
        """
        if (size := self._finite(generator)[1]) != 2:
            raise ValueError(f"Pauli operators need two levels, not {size}; take spin()")
        return tuple(J._add_(J) for J in self.spin(generator))


def _restore_algebra(version: int, subsystems: Sequence[tuple[str, Kind, int]]) -> OperatorAlgebra:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled operator algebra")
    return UniqueRepresentation.__classcall__(
        OperatorAlgebra, tuple(Subsystem(*x) for x in subsystems)
    )
