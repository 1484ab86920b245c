r"""
The names of the bases, conventions and algorithms, and the sign of the physics literature
"""

from __future__ import annotations

from sage_quantum_magnusian.runtime.messages.arguments import one_of

CONVENTIONS = ("math", "physics")
ALGORITHMS = (
    "convolution",
    "partitions",
    "permutations",
    "operator",
    "contraction",
    "qsym",
    "murua",
)


def bw_sign(convention: str, core_loops: int) -> int:
    r"""
    Return the factor of a BW coefficient whose directed core has this loop number `L`.

    It is `(-1)^{L/2}` for physics. With odd `L` the coefficient vanishes, and the sign is moot.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.conventions import bw_sign
        sage: bw_sign("math", 2), bw_sign("physics", 2), bw_sign("physics", 4)
        (1, -1, 1)
    """
    is_physics = one_of(convention, "convention", CONVENTIONS) == "physics"
    return -1 if is_physics and core_loops % 4 == 2 else 1


BASES = ("BW", "RB", "DU", "directed")


FREE_PARAMETERS = {
    "DU": ("beta", "gamma"),
    "directed": ("beta",),
}  # the parameters that a basis leaves open
