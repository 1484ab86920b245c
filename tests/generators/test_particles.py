"""Standard names and PDG codes, against the Standard Model of FeynGraph and the PDG's scheme."""

import pytest

from sage_quantum_magnusian.core.particles import antifield, kind_of, particle_of


def test_the_standard_model_of_feyngraph():
    feyngraph = pytest.importorskip("feyngraph")
    for theirs in feyngraph.Model().particles():
        name, anti = theirs.name(), theirs.anti_name()
        ours = particle_of(name)
        assert ours.sign == (0 if name == anti else -1 if theirs.pdg() < 0 else 1)
        assert (ours.kind in ("fermion", "ghost")) == theirs.is_fermi()
        assert ours.conjugate() == particle_of(anti)
        assert name == anti or antifield(name) == anti
        assert abs(theirs.pdg()) > 9_000_000 or particle_of(theirs.pdg()) == ours


@pytest.mark.parametrize(
    ("names", "kind", "sign", "latex"),
    [
        ([11, "11", "e-", "electron", "F[2, {1}]"], "fermion", 1, "e^{-}"),
        ([-13, "mu+", "-F[2, {2}]"], "fermion", -1, r"\mu^{+}"),
        ([-24, "W-", "V[3]"], "vector", -1, "W^{-}"),
        ([22, "a", "gamma"], "vector", 0, r"\gamma"),
        ([21, "g", "V[5]"], "gluon", 0, "g"),
        ([211, "pi+"], "scalar", 1, r"\pi^{+}"),
        ([39, "graviton"], "graviton", 0, "h"),
    ],
)
def test_spellings(names, kind, sign, latex):
    assert {particle_of(name)[:3] for name in names} == {(kind, sign, latex)}


@pytest.mark.parametrize("field", [None, True, "", "~", "phi", "p", 0, 10**30, "1000", (1, 2), "("])
def test_other_fields_are_unknown(field):
    assert particle_of(field) is kind_of(field) is None
