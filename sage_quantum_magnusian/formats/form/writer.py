r"""
Terms as FORM expressions

A file of diagrams defines one expression for each, and nothing else that a program would notice: their
vertices and lines are preprocessor variables, and the procedures of ``magnus.prc`` act only when called.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.results.diagram_data import (
    LETTERS,
    I,
    TermsHeader,
)
from sage_quantum_magnusian.formats.form.diagram_parts import FormNotation, equal_momenta
from sage_quantum_magnusian.formats.support.listing import DiagramListing, Listing, TableListing
from sage_quantum_magnusian.formats.support.rendering import (
    checked_values,
    rendered_graphs,
    rendered_words,
)
from sage_quantum_magnusian.runtime.messages.arguments import truth_value
from sage_quantum_magnusian.runtime.messages.text import shortened

_GRAPH_FUNCTIONS = ("vertices", "directed", "undirected", "red", "blue")  # then by the kind of edge
_NAME = "[A-Za-z][A-Za-z0-9]*"


class FormOptions(NamedTuple):
    """The keywords of ``export`` for FORM, checked."""

    prefix: str | None = None
    declarations: bool = True
    momenta: bool = True


USUAL_FORM = FormOptions()


def form_options(prefix: object, declarations: object, momenta: object) -> FormOptions:
    """
    Return the checked options.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.writer import form_options
        sage: form_options("two_loop", True, True)
        Traceback (most recent call last):
        ...
        ValueError: a prefix for FORM is a letter followed by letters and digits, not 'two_loop'
    """
    if prefix is not None and not (isinstance(prefix, str) and re.fullmatch(_NAME, prefix)):
        raise ValueError(
            "a prefix for FORM is a letter followed by letters and digits, "
            f"not {shortened(repr(prefix))}"
        )
    return FormOptions(
        prefix, truth_value(declarations, "declarations"), truth_value(momenta, "momenta")
    )


def _edge_text(u: int, v: int, kind: int) -> str:
    return f"*{_GRAPH_FUNCTIONS[1 + kind]}({u},{v})"


def _text(lines: Sequence[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _table_pieces(listing: TableListing, options: FormOptions) -> Iterator[bytes]:
    name = options.prefix or "Magnusian"
    taken = (*_GRAPH_FUNCTIONS, name)
    pattern = f"(?!(?:{'|'.join(taken)})$){_NAME}"
    values = checked_values(listing, "FORM", pattern, f"of letters and digits, other than {taken}")
    declarations = [
        *[f"Symbols {','.join(values.variables)};"] * bool(values.variables),
        "CFunctions vertices,directed,undirected(symmetric),red,blue;",
    ]
    yield _text(
        [
            f"* {listing.title}",
            "* Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.",
            *declarations * options.declarations,
            f"Local {name} = 0",
        ]
    )
    for block in listing.parts:
        joints = [f"  + vertices({block.sector.order})"]
        endings = [f"*({values.write(x[-1])})\n" for x in listing.values(block)]
        yield from rendered_graphs(block, joints, _edge_text, endings)
    yield b";\n"


def _variable(name: str, factors: Sequence[object]) -> str:
    return f'#define {name} "{"*".join(map(str, factors)) or 1}"'


def _propagator(arguments: Sequence[str], j: int, letter: str) -> str:
    return f"prop{letter}({arguments[j]})*"


def _heading(listing: DiagramListing, notation: FormNotation, options: FormOptions) -> list[str]:
    name, is_amplitude = f"{options.prefix or 'Magnus'}N", listing.header.is_amplitude
    p = ",p" * options.momenta
    lines = [
        f"* {listing.title}",
        f"* {name} takes the place of the product of the Feynman propagators of diagram N.",
        "* It holds the symmetry factors too."
        if is_amplitude
        else "* The sign and the symmetry factor of the diagram are not in it.",
        f"* propR(j{p}), propA(j{p}), propC(j{p}) and propI(j{p}) are the line j"
        + (" with the momentum p:" if p else ", from its first end:"),
        "* retarded, advanced, cut and instantaneous. The Feynman propagator is (R + A)/2 + C.",
        "* Each is a whole propagator, with its factor i.",
        f"* The preprocessor variable {name}Lines has propF(j{p},field,from,to) for each line, and",
        f"* {name}Vertices has vertex(name,type,line(j{p},field),...) for each vertex, all incoming.",
        f"* {name}Factor is the factor that {name} lacks. The procedures below put them together.",
        *(f"* {note}" for note in listing.notes),
    ]
    if not options.declarations:
        return lines
    # A program may use these names for something else, and its own declaration wins over AutoDeclare.
    has_sources = any(data.sources for data in listing.outlines)
    functions = ["propF", "vertex", "line"] + ["coupling"] * is_amplitude + ["delta"] * has_sources
    declarations = {
        "CFunctions": [f"prop{letter}" for letter in LETTERS],
        "Vectors": notation.vectors.values(),
        "Symbols": notation.symbols.values(),
        "AutoDeclare CFunctions": functions,
        "AutoDeclare Vectors": ["pzero"],
    }
    statements = [f"{kind} {','.join(names)};" for kind, names in declarations.items() if names]
    return [*lines, "*--#[ declarations:", *statements, "*--#] declarations:"]


def _number_list(numbers: Sequence[int]) -> str:
    """Return a list for ``#do``, in which 1,...,9 stands for a run."""
    runs = ([k for _, k in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0]))
    return ",".join(
        f"{run[0]},...,{run[-1]}" if len(run) > 3 else ",".join(map(str, run)) for run in runs
    )


def _diagram_pieces(listing: DiagramListing, options: FormOptions) -> Iterator[bytes]:
    prefix, is_amplitude = options.prefix or "Magnus", listing.header.is_amplitude
    momenta = listing.header.momenta if options.momenta else None
    notation = FormNotation(listing.outlines, momenta, prefix)
    procedures = files(__package__).joinpath("magnus.prc").read_text()
    yield _text(_heading(listing, notation, options))
    yield f"*--#[ procedures:\n{procedures}*--#] procedures:\n".encode()
    written: dict[int, None] = {}
    with_equal_momenta, with_zero_momentum = [], []
    for terms in listing.parts:
        number, data, weights = terms
        if number in written:
            raise ValueError(
                f"two diagrams have the number {number}, which names their expression in FORM; "
                "write the diagrams of each run of the generator to a file of their own"
            )
        written[number] = None
        name, lines = f"{prefix}{number}", [f"*--#[ d{number}:"]
        if data.has_own_routing and options.momenta:
            lines.append("* These momenta are not the generator's.")
        propagating = numpy.flatnonzero(weights.words[:1] != I).tolist()
        if groups := equal_momenta(data, propagating):
            with_equal_momenta.append(number)
            lines += [f"* Equal momenta on the lines {', '.join(map(str, x))}." for x in groups]
            lines.append("* Give them different masses, add all terms, and then take the limit.")
            lines.append(f'#define {name}Equal "{",".join(str(j) for x in groups for j in x)}"')
        if options.momenta and len(terms.indices) and not all(x.momentum for x in data.lines):
            with_zero_momentum.append(number)
            lines.append("* A line has the momentum 0, which a vector wildcard does not match.")
        couplings = [f"coupling({k})" for k in data.degrees()] if is_amplitude else []
        lines.append(_variable(f"{name}Factor", [1 if is_amplitude else data.factor]))
        lines.append(_variable(f"{name}Vertices", couplings + notation.vertices(data)))
        lines.append(_variable(f"{name}Lines", notation.lines(data)))
        yield _text([*lines, f"Local {name} = 0"])
        endings = [f"({x[-1 if is_amplitude else 0]})\n" for x in listing.values(terms)]
        yield from rendered_words(
            weights, "  + ", partial(_propagator, notation.arguments(data)), endings
        )
        yield _text(["  ;", f"*--#] d{number}:"])
    yield _text(
        [
            "*--#[ summary:",
            f'#define {prefix}Count "{len(written)}"',
            f'#define {prefix}Numbers "{_number_list(list(written))}"',
            f'#define {prefix}EqualMomenta "{_number_list(with_equal_momenta)}"',
            "*--#] summary:",
            ".sort",  # so that declarations may follow
        ]
    )
    if with_zero_momentum:
        warnings.warn(
            f"a line has the momentum 0 in the diagrams {shortened(_number_list(with_zero_momentum))}, "
            "and FORM's pattern propR(j?,p?) does not match propR(j,0). The procedures MagnusSum and "
            "MagnusTotal of the file write the vector pzero there, which it does match",
            stacklevel=6,  # the caller of export
        )


def form_pieces(listing: Listing, options: FormOptions = USUAL_FORM) -> Iterator[bytes]:
    """
    Yield FORM code for ``#include``: the expression ``Magnusian``, or one for each diagram.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.form.writer import form_pieces
        sage: print(b"".join(form_pieces(magnusian(2, 1, basis="DU")._listing())).decode())
        * Quantum Magnusian (DU basis, 2 vertices, 1 loop)
        * Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.
        Symbols beta,gamma;
        CFunctions vertices,directed,undirected(symmetric),red,blue;
        Local Magnusian = 0
          + vertices(2)*directed(2,1)*directed(2,1)*(-1/4*beta)
          + vertices(2)*directed(2,1)*undirected(1,2)*(-1/2*gamma)
        ;
    """
    if isinstance(listing.header, TermsHeader):
        return _diagram_pieces(listing, options)
    return _table_pieces(listing, options)
