r"""
The command ``merge``
"""

from __future__ import annotations

import argparse

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import (
    Commands,
    add_command,
)


def _run(options: argparse.Namespace) -> int:
    print(f"wrote {package.merge_shards(options.shards, options.output)} terms to {options.output}")
    return 0


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["merge", "no-such-shard.jsonl", "-o", tmp_filename(ext=".jsonl")])  # indirect doctest
        quantum-magnusian: error: ... No such file or directory: 'no-such-shard.jsonl'
        1
    """
    merge = add_command(commands, "merge", _run, "join the shards of a table, and check the result")
    merge.add_argument("shards", nargs="+", metavar="SHARD", help="the files of all shards")
    merge.add_argument("-o", "--output", required=True, metavar="FILE", help=".jsonl or .jsonl.gz")
