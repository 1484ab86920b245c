r"""
Reading quivers from a file
"""

from __future__ import annotations

from pathlib import Path

from sage_quantum_magnusian.formats.registry import reader_for
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver
from sage_quantum_magnusian.runtime.decoding import opened_text
from sage_quantum_magnusian.runtime.files import FileName
from sage_quantum_magnusian.runtime.progress import tracked


def read_quivers(path: FileName) -> list[MixedQuiver]:
    r"""
    Return the quivers in a file. Nothing in it is evaluated.

    The file may be in the text form (one quiver on each line, with ``#`` comments), or hold Wolfram
    graphs, digraph6 or Graphviz DOT. The format and the encoding (UTF-8 or UTF-16) are found from
    the content. An error gives its line and column.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import read_quivers
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("3->2->1  # a path\n\na->b:red, a--b\n")
        sage: read_quivers(path)
        [MixedQuiver('3->2, 2->1'), MixedQuiver('a->b:red, a--b')]
        sage: _ = path.write_text("{{Graph[{2 -> 1, 1 <-> 2}], -1/2}}")
        sage: read_quivers(path)
        [MixedQuiver('2->1, 1--2')]
    """
    with opened_text(path) as stream:
        text = stream.read()
        found = reader_for(text, Path(path).suffix)(text)
    return [
        MixedQuiver(quiver) for quiver in tracked(found, "quivers", len(found), 3e-5 * len(found))
    ]
