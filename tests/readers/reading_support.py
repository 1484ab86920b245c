"""Reading a text as a file, with the warnings that it gives."""

import warnings

from sage_quantum_magnusian import read_quivers


def read_with_warnings(folder, content, name="graphs.txt", **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = read_quivers(path, **options)
    return found, [str(warning.message) for warning in caught]


def read_silently(folder, content, name="graphs.txt", **options):
    found, said = read_with_warnings(folder, content, name, **options)
    assert said == []
    return found
