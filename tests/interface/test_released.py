"""What a release made public stays, with its parameters and defaults. More may be added."""

import pytest
from interface.surface import RELEASED, parameters, surface
from support import ROOT

from sage_quantum_magnusian import __version__

# The number of lines of released.txt at each release. No entry changes once it is released.
PINNED_LINES = {"0.1.0": 805, "0.2.0": 1137, "0.3.0": 1480}


def test_the_released_interface_is_whole():
    present = set(surface())
    assert [line for line in RELEASED.read_text().splitlines() if line not in present] == []


def test_all_that_is_public_is_pinned():
    unpinned = set(surface()) - set(RELEASED.read_text().splitlines())
    assert not unpinned, "run `python tests/interface/surface.py`"


def test_the_version_grows_with_the_interface():
    versions = [tuple(map(int, version.split("."))) for version in PINNED_LINES]
    assert versions == sorted(versions) and __version__ == list(PINNED_LINES)[-1]
    assert len(RELEASED.read_text().splitlines()) == PINNED_LINES[__version__], (
        "the pinned interface has changed: raise __version__, and add it to PINNED_LINES"
    )


def test_the_citation_names_this_version():
    assert f"version: {__version__}" in (ROOT / "CITATION.cff").read_text().splitlines()


@pytest.mark.parametrize(
    ("later", "is_kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, b=0, *, c=2: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_only_an_optional_addition_passes(later, is_kept):
    assert (set(parameters(lambda a, b=1, *, c=2: 0)) <= set(parameters(later))) == is_kept
