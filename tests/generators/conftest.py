import pytest

from sage_quantum_magnusian import read_diagrams


@pytest.fixture
def read(tmp_path):
    """Return a function that gives the diagrams of a file with this text."""

    def from_text(text, name="diagrams.out", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_diagrams(tmp_path / name, **options)

    return from_text
