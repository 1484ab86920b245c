r"""
The command ``omega``
"""

from __future__ import annotations

import argparse
import csv
import io
import json
import os
import sys
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import (
    Commands,
    add_basis,
    add_command,
    parameters,
    scalars,
)
from sage_quantum_magnusian.cli.streams import say
from sage_quantum_magnusian.core.conventions import ALGORITHMS
from sage_quantum_magnusian.core.graphs.edge_data import has_colours
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.reading.source import INPUT_FORMATS, Choices
from sage_quantum_magnusian.runtime.files.decoding import decoded, opened_text
from sage_quantum_magnusian.runtime.progress import tracked

if TYPE_CHECKING:
    from sage_quantum_magnusian.mixed_quiver.reading import Entry

_COLUMNS = ("graph", "basis", "omega", "symmetry_factor", "coefficient")


def _basis(entry: Entry, options: argparse.Namespace) -> str:
    from sage_quantum_magnusian.mixed_quiver.element import data_of

    if options.basis is not None and entry.basis not in (None, options.basis):
        raise ValueError(f"the graph is written for the basis {entry.basis}, not {options.basis}")
    if basis := options.basis or entry.basis:
        return basis
    # A partial colouring must end in omega_rb's error, not in another basis.
    if has_colours(data_of(entry.quiver)) and options.beta is None:
        return "RB"
    if options.convention == "physics":
        return "BW"
    return "DU" if entry.quiver.undirected_edges() else "directed"


def _value(G: package.MixedQuiver, basis: str, options: argparse.Namespace) -> Scalar:
    beta, gamma = parameters(options)
    if basis in ("BW", "RB") and (beta is not None or gamma is not None):
        raise ValueError(f"the {basis} basis takes no --beta or --gamma; use --basis DU")
    if basis == "BW":
        return G.omega_bw(convention=options.convention, algorithm=options.algorithm)
    if basis == "RB":
        return G.omega_rb(algorithm=options.algorithm)
    if options.convention == "physics":
        raise ValueError("the physics convention needs --basis BW or RB")
    if basis == "directed":
        return G.omega_c(beta, algorithm=options.algorithm)
    if options.algorithm:
        raise ValueError("--algorithm needs --basis directed, BW or RB")
    return G.omega_du(beta, gamma)


def _result(entry: Entry, options: argparse.Namespace, cautions: dict[str, str]) -> str:
    """Return the line of output, and keep in ``cautions`` what the user should know of it."""
    from sage_quantum_magnusian.core.graphs.canonical import symmetry_factor
    from sage_quantum_magnusian.core.graphs.minors import plainly_coloured
    from sage_quantum_magnusian.mixed_quiver.element import data_of

    G, basis = entry.quiver, _basis(entry, options)
    data = data_of(G)
    with warnings.catch_warnings():  # those of the methods speak of Python, and for each graph
        warnings.filterwarnings("ignore", ".* passes over colours")
        omega = _value(G, basis, options)
    if basis != "RB" and has_colours(data):
        cautions["colours"] = f"the {basis} basis passes over red and blue; --basis RB reads them"
    if entry.basis == "BW" and options.convention == "math" and omega:  # noqa: SIM102
        if G.directed_core().loop_number() % 4 == 2:
            cautions["sign"] = "wBW has the other sign for this graph; it uses --convention physics"
    if options.format == "text":
        return str(omega) if options.file is None else f"{G.to_text()}\t{omega}"
    sigma = int(symmetry_factor(plainly_coloured(data) if basis == "RB" else data))
    if basis != "RB" and any(edge.label is not None for edge in data.edges):
        bare = data._replace(edges=tuple(edge._replace(label=None) for edge in data.edges))
        if (full := symmetry_factor(bare)) != sigma:
            cautions["labels"] = f"labels or tags lower the symmetry factor from {full} to {sigma}"
    cells = [G.to_text(), basis, str(omega), sigma, str(omega / sigma)]
    if options.format == "json":
        return json.dumps(dict(zip(_COLUMNS, cells)))
    if G.to_text().startswith("-"):  # which a spreadsheet would take for a formula
        cells[0] = f" {cells[0]}"
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(cells)
    return line.getvalue()


def _choices(options: argparse.Namespace) -> Choices:
    # Nothing here needs a label, so colours may replace labels unless a beta rules out RB.
    basis = options.basis or (None if options.beta is None else "DU")
    return Choices(options.legs, basis, options.input_format, True, options.keep_going)


def _argument(options: argparse.Namespace) -> list[Entry | ValueError]:
    from sage_quantum_magnusian.mixed_quiver.conversions import parsed
    from sage_quantum_magnusian.mixed_quiver.reading import Entry, entries

    text = options.graph
    advice = f"to read the file {text}, write --file {text}"
    if options.input_format:
        found = entries(text, "", _choices(options))
        if len(found) != 1:
            raise ValueError(f"the text holds {len(found)} graphs; --file reads several")
        return found
    try:
        quiver = parsed(text, _choices(options))
    except ValueError as error:
        is_file = os.path.isfile(text) or text == "-"
        raise (ValueError(f"{error}; {advice}") if is_file else error) from None
    if os.path.exists(text) and not quiver.edges:
        say("warning", f"{text} is read as a graph without edges; {advice}")
    return [Entry(package.MixedQuiver(quiver), 0, quiver.basis)]


def _file(path: str, name: str, options: argparse.Namespace) -> list[Entry | ValueError]:
    from sage_quantum_magnusian.mixed_quiver.reading import entries

    if path != "-":
        opened = opened_text(path)
    elif hasattr(sys.stdin, "buffer"):
        opened = decoded(io.BytesIO(sys.stdin.buffer.read()), name)
    else:
        opened = decoded(io.BytesIO(sys.stdin.read().encode() if sys.stdin else b""), name)
    with opened as stream:
        found = entries(stream.read(), name, _choices(options))
    if not found:
        raise ValueError(f"{name} holds no graph")
    return found


def _results(path: str | None, options: argparse.Namespace) -> Iterator[str | Exception]:
    """Yield a line of output or an error for each graph of a file, or for the argument."""
    name = "standard input" if path == "-" else path
    try:
        found = _argument(options) if path is None else _file(path, str(name), options)
    except (ValueError, OSError) as error:
        yield error
        return
    said: set[str] = set()
    shown = found if sys.stdout.isatty() or path is None else tracked(found, "graphs", len(found))
    for number, entry in enumerate(shown, 1):
        if isinstance(entry, ValueError):
            yield ValueError(f"{name}: {entry}") if name else entry
            continue
        place = f"{name}, graph {number}, line {entry.line}: " if name else ""
        cautions: dict[str, str] = {}
        try:
            yield _result(entry, options, cautions)
        except ValueError as error:
            yield ValueError(f"{place}{error}")
        for kind in cautions.keys() - said:
            say("warning", place + cautions[kind])
            said.add(kind)


def _run(options: argparse.Namespace) -> int:
    if (options.graph is None) == (options.file is None):
        raise ValueError('give either a graph, such as "2->1, 3->2", or --file FILE')
    opening = {"json": "[\n", "csv": ",".join(_COLUMNS) + "\n"}.get(options.format, "")
    between, after = (",\n", "") if options.format == "json" else ("", "\n")
    done = failed = 0
    for result in (x for path in options.file or [None] for x in _results(path, options)):
        if isinstance(result, str):
            sys.stdout.write((between if done else opening) + result + after)
            done += 1
        elif options.keep_going:
            say("error", result)
            failed += 1
        else:
            raise result
    if options.format == "json":
        print("\n]" if done else "[]")
    elif not done:
        sys.stdout.write(opening)
    return int(failed > 0)


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1, 3->2, 3->1", "--beta", "1"])  # indirect doctest
        1/3
        0
        sage: main(["omega", "2->1, 3->1", "--format", "csv"])
        graph,basis,omega,symmetry_factor,coefficient
        "2->1, 3->1",directed,1/6,2,1/12
        0
    """
    omega = add_command(commands, "omega", _run, "print the connected omega of a graph")
    omega.add_argument("graph", nargs="?", help='such as "2->1, 3->2, 1--3", or "2->1:red"')
    add_basis(omega, None, "RB with colours, DU with an undirected edge, else directed")
    for name, kind in (("beta", "directed"), ("gamma", "undirected")):
        note = f"a number or name for all {kind} edges, or one each, with commas; default: {name}_k"
        omega.add_argument(f"--{name}", type=scalars, help=note)
    omega.add_argument(
        "--algorithm",
        choices=ALGORITHMS,
        help="a formula of the paper; default: the fastest method",
    )
    files = omega.add_argument_group("input and output")
    files.add_argument(
        "--file",
        action="append",
        help="graphs in text form, Wolfram, DOT, an edge list, nauty's formats or a table; "
        "- is standard input; may be given several times",
    )
    # argparse takes any unique start of a name, and --f is to mean --file, not --format.
    files.add_argument("--f", dest="file", action="append", help=argparse.SUPPRESS)
    files.add_argument(
        "--input-format",
        choices=INPUT_FORMATS,
        help="for a text that could be in several of these; default: from its content and suffix",
    )
    legs = files.add_mutually_exclusive_group()
    for choice, note in (
        ("drop", "remove external legs, which end in e1, e2, ... or in invisible nodes"),
        ("keep", "count the ends of legs as vertices, without a warning"),
    ):
        legs.add_argument(
            f"--{choice}-legs", dest="legs", action="store_const", const=choice, help=note
        )
    files.add_argument(
        "--format",
        choices=("text", "json", "csv"),
        default="text",
        help="json and csv give the graph, omega, sigma and omega/sigma; default: text",
    )
    files.add_argument(
        "--keep-going",
        action="store_true",
        help="report each bad graph, do the others, and end with status 1",
    )
