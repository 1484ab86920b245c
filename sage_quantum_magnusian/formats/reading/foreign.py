r"""
Texts that hold no graphs to read, and what to do with each
"""

from __future__ import annotations

import re

_FOREIGN = {
    r"\s*version https://git-lfs\.": (
        "this is a Git LFS pointer, and not the file that it stands for; "
        "fetch that with 'git lfs pull', or download it from the repository's page"
    ),
    r"(?s).{0,2000}?(?:Content-type: application/(?:vnd\.wolfram\.)?mathematica"
    r"|(?:^|\n|\*\))\s*Notebook\[\s*\{)": (
        "this is a Mathematica notebook; "
        'save the graphs from it with Put[graphs, "graphs.m"], and read that file'
    ),
    r"(?i)\s*<(?:!doctype html|html)": (
        "this is a web page; download the raw file, or export a table as .jsonl, .csv or .wl"
    ),
    r"\s*<(?:\?xml|graphml|gexf|svg)": "this is XML, which is not read; convert it to DOT",
    r"(?:%.*\n|\s)*\\documentclass": "this is LaTeX; export a table as .jsonl, .csv or .wl",
    r"(?s).{0,2000}?\nLocal Magnusian = ": "this is FORM; export a table as .jsonl, .csv or .wl",
    r"\s*```": "this starts with a Markdown fence; take out the lines that start with ```",
    r"\s*%%MatrixMarket": "this is a Matrix Market file; save its entries as an edge list",
}


def refuse_foreign(text: str) -> None:
    """
    Raise an error if ``text`` is of a kind that people mistake for a file of graphs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.foreign import refuse_foreign
        sage: refuse_foreign('Notebook[{Cell["2->1"]}]')
        Traceback (most recent call last):
        ...
        ValueError: this is a Mathematica notebook; save the graphs from it with Put[...
    """
    start = text[:3000]
    for pattern, problem in _FOREIGN.items():
        if re.match(pattern, start):
            raise ValueError(problem)
