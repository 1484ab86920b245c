r"""
The paths under which earlier releases pickled what has moved since

A pickle names a class or a function by the module that defined it. So the error of a worker, a stored
``limits``, or a ``partial`` of an exported function opens only if that path still leads somewhere.
"""

from __future__ import annotations

import sys
from types import ModuleType

from sage_quantum_magnusian.expansion.running.merging import merge_shards
from sage_quantum_magnusian.expansion.stored import load_expansion
from sage_quantum_magnusian.hopf.algebra import ContractionHopfAlgebra
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import LimitExceeded, Limits

_MOVED = {
    "core.limits.LimitExceeded": LimitExceeded,
    "core.limits.Limits": Limits,
    "engines.compiled.has_kernel": has_kernel,
    "expansion.magnusian.load_expansion": load_expansion,
    "expansion.merging.merge_shards": merge_shards,
    # The classes that defined the methods of the algebra.
    "hopf.characters.CharacterMethods": ContractionHopfAlgebra,
    "hopf.dual.characters.CharacterMethods": ContractionHopfAlgebra,
    "hopf.modules.QuiverModule": ContractionHopfAlgebra,
    "hopf.structure.StructureMaps": ContractionHopfAlgebra,
}


def keep_former_paths() -> None:
    r"""
    Let each former path lead to today's object. A module that still exists must be imported before.

    EXAMPLES::

        sage: import pickle
        sage: pickle.loads(b"csage_quantum_magnusian.core.limits\nLimitExceeded\n.")  # indirect doctest
        <class 'sage_quantum_magnusian.runtime.limits.LimitExceeded'>
    """
    for path, value in _MOVED.items():
        module, _, name = f"{__package__}.{path}".rpartition(".")
        setattr(sys.modules.setdefault(module, ModuleType(module)), name, value)
