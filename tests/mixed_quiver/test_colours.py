"""Red and blue count in any letter case, and no method passes over them in silence."""

import warnings

import pytest
from sage.all import QQ

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver
from sage_quantum_magnusian.core.conventions import ALGORITHMS
from sage_quantum_magnusian.core.graphs.canonical import symmetry_factor
from sage_quantum_magnusian.core.graphs.minors import plainly_coloured
from sage_quantum_magnusian.mixed_quiver.element import data_of

TEXTS = ["2->1:Red, 3->1:BLUE", "2->1:Red, 2->1:red", "2->1:Blue, 3->2:RED, 3->1:bLUE, 3->1:Blue"]


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS])
def test_omega_rb_in_any_letter_case(algorithm):
    assert MixedQuiver(TEXTS[0]).omega_rb(algorithm=algorithm) == QQ((-1, 6))
    for text in TEXTS:
        assert (
            MixedQuiver(text).omega_rb(algorithm=algorithm) == MixedQuiver(text.lower()).omega_rb()
        )


@pytest.mark.parametrize("text", TEXTS)
def test_characters_and_redification_in_any_letter_case(text):
    H = ContractionHopfAlgebra(QQ)
    for name in ("e_rb", "omega_rb", "ordering", "pure_blue"):
        character = getattr(H, f"{name}_character")()
        assert character(text) == character(text.lower())
        assert (~character)(text) == (~character)(text.lower())
    assert MixedQuiver(text).redification() == MixedQuiver(text.lower()).redification()


def test_the_label_stays_as_written():
    terms = MixedQuiver("3->2:Red, 2->1:BLUE").murua_terms(basis="RB")
    assert {x for term in terms for *_, x in term.spider_web.directed_edges()} == {"Red", "BLUE"}


def test_sigma_of_a_colour_spelled_in_two_ways():
    G = MixedQuiver("2->1:Red, 2->1:red")
    assert symmetry_factor(plainly_coloured(data_of(G))) == 2
    with pytest.warns(UserWarning, match="is 2, not 1"):
        assert G.symmetry_factor() == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda G: G.omega_bw(),
        lambda G: G.omega_bw(algorithm="murua"),
        lambda G: G.murua_terms(basis="BW").sum(),
        lambda G: G.omega_du(),
        lambda G: G.omega_du([0, 0]),
    ],
)
def test_passing_over_colours_warns_once(call):
    with pytest.warns(UserWarning, match="'Red' of edge 0.*omega_rb") as caught:
        assert call(MixedQuiver(TEXTS[0])) == QQ((1, 6))
    assert [warning.filename for warning in caught] == [__file__]


def test_parameters_by_label_bring_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert MixedQuiver("2->1:red, 2->1:red").omega_du({"red": 1}) == QQ((-1, 2))
        assert MixedQuiver("2->1, 1--2:red").omega_du(0, {"red": 2}) == -1
        assert MixedQuiver("2->1:photon").omega_bw() == QQ((-1, 2))
