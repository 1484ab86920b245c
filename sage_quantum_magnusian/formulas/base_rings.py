r"""
Sage's symmetric and quasisymmetric functions, such that those over different rings mix

Each value of ``beta`` brings its own base ring, and Sage finds no common parent for QSym over two
rings. The bases that this package returns are Sage's own, and are taught that here.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from sage.all import (
    CombinatorialFreeModule,
    QuasiSymmetricFunctions,
    SymmetricFunctions,
    WordQuasiSymmetricFunctions,
)
from sage.structure.element import Element, get_coercion_model
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.numbers.scalars import joined
from sage_quantum_magnusian.core.types import Ring

_BASES: dict[str, Callable[[Ring], CombinatorialFreeModule]] = {
    "QSym.M": lambda ring: QuasiSymmetricFunctions(ring).M(),
    "QSym.F": lambda ring: QuasiSymmetricFunctions(ring).F(),
    "WQSym.M": lambda ring: WordQuasiSymmetricFunctions(ring).M(),
    "Sym.p": lambda ring: SymmetricFunctions(ring).p(),
}


def mixing_basis(name: str, ring: Ring) -> CombinatorialFreeModule:
    """
    Return the basis of this name over ``ring``, which extends its scalars where it meets another.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.base_rings import mixing_basis
        sage: s, t = polygen(QQ, "s"), polygen(QQ, "t")
        sage: s*mixing_basis("QSym.M", s.parent())[1] + t*mixing_basis("QSym.F", t.parent())[1]
        (s+t)*M[1]
    """
    over = _BASES[name]
    basis = over(ring)
    if "_pushout_" in vars(basis):
        return basis
    sages_own = basis._coerce_map_from_

    def is_akin(other: Parent) -> bool:
        return (
            isinstance(other, CombinatorialFreeModule)
            and hasattr(other, "realization_of")
            and other.base_ring() is not ring
            and not ring.has_coerce_map_from(other)
            and over(other.base_ring()).has_coerce_map_from(other)
        )

    def extended(x: Element) -> Element:
        terms = over(x.base_ring())(x).monomial_coefficients()
        return basis._from_dict(terms, coerce=True)

    def coerce_map_from(other: Parent) -> object:
        if is_akin(other) and ring.has_coerce_map_from(other.base_ring()):
            return lambda _, x: extended(x)
        return sages_own(other)

    def pushout(other: Parent) -> Parent | None:
        with suppress(TypeError):  # no ring holds both
            if is_akin(other):
                return mixing_basis(name, joined(ring, other.base_ring()))
        return None

    basis._coerce_map_from_, basis._pushout_ = coerce_map_from, pushout
    # Sage remembers where it has found no coercion before.
    known = list(basis._introspect_coerce()["_coerce_from_hash"].items())
    if refused := [other for other, found in known if found is None and is_akin(other)]:
        for other in refused:
            basis._remove_from_coerce_cache(other)
        get_coercion_model().reset_cache()
    return basis
