r"""
The check that something stored has a format version which this release reads
"""

from __future__ import annotations

from operator import index
from typing import SupportsIndex


def require_version(found: object, newest: int, what: str) -> None:
    """
    Refuse ``what`` unless its format version is one of ``1, ..., newest``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.files.versions import require_version
        sage: require_version(2, 1, "this pickle")
        Traceback (most recent call last):
        ...
        ValueError: this pickle has format version 2, which is newer than this release reads (1);
        upgrade sage_quantum_magnusian
    """
    if isinstance(found, bool) or not isinstance(found, SupportsIndex) or index(found) < 1:
        raise ValueError(f"{what} has no valid format version: {found!r}")
    if index(found) > newest:
        raise ValueError(
            f"{what} has format version {found}, which is newer than this release reads "
            f"({newest}); upgrade sage_quantum_magnusian"
        )
