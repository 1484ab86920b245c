r"""
The command ``quantum-magnusian``
"""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from sage.all import QQ, Integer

import sage_quantum_magnusian as package
from sage_quantum_magnusian.core.conventions import BASES, CONVENTIONS
from sage_quantum_magnusian.core.edge_data import BLUE, RED
from sage_quantum_magnusian.core.scalars import polynomial_ring
from sage_quantum_magnusian.expansion.running.pools import executor_for
from sage_quantum_magnusian.mixed_quiver.coefficients import ALGORITHMS
from sage_quantum_magnusian.runtime.progress import tracked
from sage_quantum_magnusian.runtime.text import MAX_DIGITS, shortened
from sage_quantum_magnusian.verification.sweep import sweep

_NAME = "quantum-magnusian"
_EXAMPLES = f"""examples:
  {_NAME} omega "2->1, 3->2, 3->1" --beta 0
  {_NAME} table --vertices 4 --loops 0-2
  {_NAME} table --vertices 8 --loops 3 --jobs 2 -o table.jsonl.gz
  {_NAME} verify --edges 4
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {' '.join(message.split())} (see --help)\n")


def _numbers(text: str) -> list[int]:
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,5})\s*(?:(?:-|\.\.)\s*([0-9]{1,5})\s*)?", part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise argparse.ArgumentTypeError(f"expected 4, 0-2 or 1,3, not {shortened(text)!r}")
        numbers += range(int(match[1]), int(match[2] or match[1]) + 1)
    return numbers


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"expected a shard such as 3/100, not {shortened(text)!r}")
    return int(match[1]), int(match[2])


def _scalar(text: str) -> Any:
    """Return an exact number, or the name of a symbol."""
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text) and text.lower() not in ("nan", "inf"):
        return text
    match = re.fullmatch(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*)|/(0*[1-9][0-9]*))?", text)
    if match is None or len(text) > MAX_DIGITS:
        problem = f"expected a number such as -1/2 or 0.3, or a name, not {shortened(text)!r}"
        raise argparse.ArgumentTypeError(problem)
    sign, whole, decimals, denominator = match.groups("")
    value = Integer(whole + decimals, 10) / Integer(denominator or "1" + "0" * len(decimals), 10)
    return -value if sign == "-" else value


def _scalars(text: str) -> Any:
    values = [_scalar(part.strip()) for part in text.split(",")]
    return values if len(values) > 1 else values[0]


def _parameters(options: argparse.Namespace) -> list[Any]:
    """Return beta and gamma, with their names made variables of one ring."""
    given = [x if isinstance(x, list) else [x] for x in (options.beta, options.gamma)]
    names = list(dict.fromkeys(x for values in given for x in values if isinstance(x, str)))
    variable = dict(zip(names, polynomial_ring(QQ, names).gens()))
    made = [[variable[x] if isinstance(x, str) else x for x in values] for values in given]
    return [values if len(values) > 1 else values[0] for values in made]


def _value(G: package.MixedQuiver, options: argparse.Namespace) -> Any:
    beta, gamma = _parameters(options)
    # A misspelt or partial colouring must end in omega_rb's error, not in another basis.
    has_colour = any(str(label).lower() in (RED, BLUE) for _, _, label in G.directed_edges())
    if options.basis is not None:
        basis = options.basis
    elif has_colour and beta is None:
        basis = "RB"
    elif options.convention == "physics":
        basis = "BW"
    else:
        basis = "DU" if G.undirected_edges() else "directed"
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


def _omega(options: argparse.Namespace) -> int:
    if (options.graph is None) == (options.file is None):
        raise ValueError('give either a graph, such as "2->1, 3->2", or --file FILE')
    if options.file is None:
        print(_value(package.MixedQuiver(options.graph), options))
        return 0
    graphs = package.read_quivers(options.file)
    if not graphs:
        raise ValueError(f"{options.file} holds no graph")
    for number, G in enumerate(
        graphs if sys.stdout.isatty() else tracked(graphs, "graphs", len(graphs)), 1
    ):
        try:
            print(f"{G.to_text()}\t{_value(G, options)}")
        except ValueError as error:
            raise ValueError(f"{options.file}, graph {number}: {error}") from None
    return 0


def _table(options: argparse.Namespace) -> int:
    beta, gamma = _parameters(options)
    names = ("vertices", "loops", "basis", "convention", "max_degree", "zeros", "shard")
    arguments = {"beta": beta, "gamma": gamma, **{name: getattr(options, name) for name in names}}
    with executor_for(options.jobs, options.scheduler) as pool:
        if options.output is not None:
            count = package.write_magnusian(options.output, **arguments, **pool)
            print(f"wrote {count} terms to {options.output}")
            return 0
        table = package.magnusian(**arguments, **pool)
    print(table.to_text(rows=None if options.all else options.rows))
    if len(table) > options.rows and not options.all:
        print("For every term, add --all or -o FILE.")
    return 0


def _merge(options: argparse.Namespace) -> int:
    print(f"wrote {package.merge_shards(options.shards, options.output)} terms to {options.output}")
    return 0


def _verify(options: argparse.Namespace) -> int:
    if (options.graph is None) == (options.edges is None):
        raise ValueError('give either a graph, such as "2->1, 3->2", or --edges N')
    if options.graph is not None:
        report = package.verify(options.graph)
        print(report)
        return int(not report)
    result = sweep(options.edges)
    for report in result.failures:
        print(report, end="\n\n")
    print(
        f"{result.graphs} graphs, {result.checks} checks, {result.skipped} skipped, "
        f"{len(result.failures)} graphs with a failure"
    )
    return int(bool(result.failures))


def _add_commands(commands: Any) -> None:
    def command(name: str, run: Any, description: str) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=description, description=description)
        parser.set_defaults(run=run)
        group = parser.add_argument_group("limits on the estimated cost")
        for limit in ("hours", "gigabytes"):
            default = getattr(package.limits, limit)
            group.add_argument(
                f"--max-{limit}",
                type=float,
                default=default,
                metavar="N",
                help="default: %(default)g",
            )
        return parser

    def add_basis(parser: argparse.ArgumentParser, default: str | None, note: str) -> None:
        parser.add_argument("--basis", choices=BASES, default=default, help=f"default: {note}")
        parser.add_argument(
            "--convention",
            choices=CONVENTIONS,
            default="math",
            help="the sign of BW values; default: math",
        )

    omega = command("omega", _omega, "print the connected omega of a graph")
    omega.add_argument("graph", nargs="?", help='such as "2->1, 3->2, 1--3", or "2->1:red"')
    omega.add_argument("--file", help="read graphs in text form, Wolfram, digraph6 or DOT")
    add_basis(omega, None, "RB with colours, DU with an undirected edge, else directed")
    for name, kind in (("beta", "directed"), ("gamma", "undirected")):
        note = f"a number or name for all {kind} edges, or one each, with commas; default: {name}_k"
        omega.add_argument(f"--{name}", type=_scalars, help=note)
    omega.add_argument(
        "--algorithm",
        choices=ALGORITHMS,
        help="a formula of the paper; default: the fastest method",
    )

    table = command(
        "table", _table, "print or write the graphs of the Magnusian with their coefficients"
    )
    table.add_argument(
        "--vertices", type=_numbers, required=True, metavar="N", help="such as 4, 1-4 or 2,4"
    )
    table.add_argument(
        "--loops", type=_numbers, default=[0], metavar="L", help="likewise; default: 0"
    )
    add_basis(table, "BW", "BW")
    for name in ("beta", "gamma"):
        table.add_argument(
            f"--{name}", type=_scalar, help="a number or name, for DU; default: a symbol"
        )
    table.add_argument(
        "--max-degree",
        type=int,
        metavar="D",
        help="the most edges at a vertex; 3 for a cubic theory",
    )
    table.add_argument("--zeros", action="store_true", help="keep the graphs with omega = 0")
    table.add_argument(
        "--rows", type=int, default=1000, metavar="N", help="print at most N terms; default: 1000"
    )
    table.add_argument("--all", action="store_true", help="print every term")
    table.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="stream to .jsonl or .jsonl.gz (a stopped run resumes), .csv, .wl, .m, .frm, .tex or .html",
    )
    table.add_argument(
        "--shard", type=_shard, metavar="K/N", help="only part K of N, from 1, for `merge`"
    )
    workers = table.add_mutually_exclusive_group()
    workers.add_argument("--jobs", type=int, default=1, metavar="N", help="use N local processes")
    workers.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler"
    )

    merge = command("merge", _merge, "join the shards of a table, and check the result")
    merge.add_argument("shards", nargs="+", metavar="SHARD", help="the files of all shards")
    merge.add_argument("-o", "--output", required=True, metavar="FILE", help=".jsonl or .jsonl.gz")

    verify = command(
        "verify", _verify, "check the identities of the paper; the status is 1 on a failure"
    )
    verify.add_argument("graph", nargs="?", help="one graph, whose report is printed")
    verify.add_argument(
        "--edges", type=int, metavar="N", help="all connected graphs with up to N edges"
    )


def _with_negative_values_joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take the -1/2 of ``--beta -1/2`` for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined and joined[-1] in ("--beta", "--gamma") and re.match(r"-[0-9.]", argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def main(arguments: Sequence[str] | None = None) -> int:
    """
    Run the command line, and return its exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1, 3->2, 3->1", "--beta", "-1/2"])
        -1/6
        0
    """
    parser = _Parser(
        prog=_NAME,
        description="Exact graph coefficients of the quantum Magnus expansion.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    kernel = "with" if package.has_kernel() else "without"
    version = f"{_NAME} {package.__version__}, {kernel} its compiled kernel"
    parser.add_argument("--version", action="version", version=version)
    _add_commands(parser.add_subparsers(title="commands", required=True, metavar="COMMAND"))
    options = parser.parse_args(
        _with_negative_values_joined(sys.argv[1:] if arguments is None else arguments)
    )
    try:
        with package.limits(hours=options.max_hours, gigabytes=options.max_gigabytes):
            status = options.run(options)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `| head`; Python's last flush must not fail again
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        print(f"{_NAME}: interrupted", file=sys.stderr)
        return 130
    except (ValueError, TypeError, OSError, MemoryError, ImportError, RuntimeError) as error:
        message = " ".join(str(error).split()) or type(error).__name__
        print(f"{_NAME}: error: {message}", file=sys.stderr)
        return 1
