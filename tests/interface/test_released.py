"""What a release made public stays, with its parameters and defaults. More may be added."""

import pytest
from interface.surface import RELEASED, parameters, surface


def test_the_released_interface_is_whole():
    present = set(surface())
    assert [line for line in RELEASED.read_text().splitlines() if line not in present] == []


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
