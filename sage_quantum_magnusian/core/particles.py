r"""
What the name or the PDG code of a field says of its particle

The facts come from the library ``particle``. The tables here add how generators spell the names, and
the fields that the Particle Data Group does not list, such as ghosts.
"""

from __future__ import annotations

import re
from functools import cache, lru_cache
from numbers import Integral
from typing import Literal, NamedTuple

from sage_quantum_magnusian.core.types import Label

# A "vector" is the photon, a weak boson, or a meson with spin.
Kind = Literal["fermion", "gluon", "vector", "scalar", "ghost", "graviton"]

# The names in UFO models (MadGraph, FeynGraph, GammaLoop), in FeynArts' SM and SMQCD, and in words.
_SPELLINGS = {
    1: "d down F[4,{1}]",
    2: "u up F[3,{1}]",
    3: "s strange F[4,{2}]",
    4: "c charm F[3,{2}]",
    5: "b bottom F[4,{3}]",
    6: "t top F[3,{3}]",
    11: "e e- el electron e_minus F[2,{1}]",
    -11: "positron e_plus",
    12: "ve nue nu_e F[1,{1}]",
    13: "mu mu- m- muon mu_minus F[2,{2}]",
    -13: "mu_plus",
    14: "vm numu nu_mu F[1,{2}]",
    15: "tau tau- ta- tt- F[2,{3}]",
    16: "vt nutau nu_tau F[1,{3}]",
    21: "g G glu gluon V[5]",
    22: "a A gamma photon ph V[1]",
    23: "Z z Z0 V[2]",
    24: "W W+ w+ Wp",
    -24: "Wm V[3]",
    25: "H h H0 higgs S[1]",
    39: "graviton",
    82: "ghG gho ghost U[5]",
    250: "G0 S[2]",
    251: "G+ Gp",
    -251: "Gm S[3]",
}
_CODES = {name: code for code, names in _SPELLINGS.items() for name in names.split()}
_KINDS_IN_FEYNARTS: dict[str, Kind] = {
    "F": "fermion",
    "V": "vector",
    "S": "scalar",
    "U": "ghost",
    "T": "graviton",
}
_KINDS_BY_STATES: dict[int, Kind] = {1: "scalar", **dict.fromkeys((3, 5, 7, 9), "vector")}
_OPPOSITE = {"+": "-", "-": "+"}
_FIRST_NUCLEUS = 10**9


class Particle(NamedTuple):
    """
    A particle, with its name and that of its antiparticle for LaTeX's math mode.

    ``sign`` is 1 for a particle (the electron, W+), -1 for an antiparticle, and 0 if it is both.
    """

    kind: Kind
    sign: int
    latex: str
    anti_latex: str

    def conjugate(self) -> Particle:
        """
        Return the antiparticle.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.particles import particle_of
            sage: particle_of("W+").conjugate() == particle_of(-24)
            True
        """
        return Particle(self.kind, -self.sign, self.anti_latex, self.latex)


def _barred(kind: Kind, letter: str, index: str = "") -> Particle:
    return Particle(kind, 1, letter + index, rf"\overline{{{letter}}}{index}")


_QUARK, _LEPTON = _barred("fermion", "q"), Particle("fermion", 1, r"\ell^{-}", r"\ell^{+}")
# The codes of ghosts and Goldstone bosons are those of UFO models.
_UNLISTED: dict[int | str, Particle] = {
    23: Particle("vector", 0, "Z", "Z"),
    25: Particle("scalar", 0, "H", "H"),
    37: Particle("scalar", 1, "H^{+}", "H^{-}"),
    39: Particle("graviton", 0, "h", "h"),
    82: _barred("ghost", "c", "_{g}"),
    250: Particle("scalar", 0, "G^{0}", "G^{0}"),
    251: Particle("scalar", 1, "G^{+}", "G^{-}"),
    **dict.fromkeys(("ghA", "U[1]"), _barred("ghost", "c", r"_{\gamma}")),
    **dict.fromkeys(("ghZ", "U[2]"), _barred("ghost", "c", "_{Z}")),
    **dict.fromkeys(("ghWm", "U[3]"), _barred("ghost", "c", "_{-}")),
    **dict.fromkeys(("ghWp", "U[4]"), _barred("ghost", "c", "_{+}")),
    **dict.fromkeys(("q", "qua", "quark"), _QUARK),
    **dict.fromkeys(("lepton", "F[2]"), _LEPTON),
    **dict.fromkeys(("nu", "neutrino", "F[1]"), _barred("fermion", r"\nu")),
    "F[3]": _barred("fermion", "u", "_{i}"),
    "F[4]": _barred("fermion", "d", "_{i}"),
}


@cache
def _listed() -> dict[int | str, Particle]:
    """Return what the Particle Data Group lists but nuclei, by code and by a name such as ``pi+``."""
    import particle  # late, since its tables take a while to load

    table: dict[int | str, Particle] = {}
    for entry in particle.Particle.all():
        code = int(entry.pdgid)
        if abs(code) < _FIRST_NUCLEUS:
            states = entry.pdgid.j_spin or 2  # 2 J + 1
            kind = "gluon" if code == 21 else _KINDS_BY_STATES.get(states, "fermion")
            sign = 0 if entry.is_self_conjugate else 1 if code > 0 else -1
            found = Particle(kind, sign, entry.latex_name, entry.invert().latex_name)
            table[code] = table[entry.name] = found
    return table


def _with_code(code: int) -> Particle | None:
    found = _UNLISTED.get(abs(code)) or _listed().get(abs(code))
    return found.conjugate() if found and code < 0 else found


def _spelled(name: str) -> Particle | None:
    return _with_code(_CODES[name]) if name in _CODES else _UNLISTED.get(name)


@lru_cache(maxsize=1 << 10)
def particle_of(field: Label) -> Particle | None:
    r"""
    Return the particle that has this standard name or PDG code, or else ``None``.

    A field of FeynArts, such as ``F[3, {3}]``, is numbered as in its Standard Model.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.particles import particle_of
        sage: particle_of("t~")
        Particle(kind='fermion', sign=-1, latex='\\overline{t}', anti_latex='t')
        sage: particle_of("t~") == particle_of("-6") == particle_of("tbar") == particle_of("-F[3, {3}]")
        True
        sage: particle_of(21).kind, particle_of("pi0").sign, particle_of("chi")
        ('gluon', 0, None)
    """
    if isinstance(field, bool) or not isinstance(field, (str, Integral)):
        return None
    name = str(field).replace(" ", "")
    if re.fullmatch(r"-?[0-9]{1,10}", name):
        return _with_code(int(name))
    if found := _spelled(name):
        return found
    if name and (found := _spelled(antifield(name)) or _spelled(re.sub("_?bar$", "", name))):
        return found.conjugate()
    # A bare p or n is more often a momentum or a number than a nucleon.
    return _listed().get(name) if len(name) > 1 else None


def kind_of(field: Label) -> Kind | None:
    """
    Return the kind of a field. That of FeynArts is known in any model, from its letter.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.particles import kind_of
        sage: kind_of("Z"), kind_of("-S[14, {1}]"), kind_of("chi")
        ('vector', 'scalar', None)
    """
    if found := particle_of(field):
        return found.kind
    generic = re.fullmatch(r"-?([FVSUT])\[.*\]", field) if isinstance(field, str) else None
    return _KINDS_IN_FEYNARTS[generic[1]] if generic else None


def antifield(field: str) -> str:
    """
    Return the name of the antifield of a charged field, in the style of the name.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.particles import antifield
        sage: [antifield(name) for name in ("e-", "t", "t~", "6", "F[2]")]
        ['e+', 't~', 't', '-6', '-F[2]']
    """
    if field[-1] in _OPPOSITE:
        return field[:-1] + _OPPOSITE[field[-1]]
    if re.fullmatch(r"-?[0-9]+|-.+|[FVSUT]\[.*\]", field):  # a PDG code, or as in FeynArts
        return field[1:] if field[0] == "-" else f"-{field}"
    return field[:-1] if field[-1] == "~" else f"{field}~"
