"""
The public interface as lines of text.

`python tests/interface/surface.py` adds what is new to released.txt. No line is ever taken out.
"""

import argparse
import inspect
from contextlib import suppress
from pathlib import Path
from unittest import mock

from sage.all import QQ

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli import main

RELEASED = Path(__file__).with_name("released.txt")
# The special methods that a program can tell from a missing one.
OPERATORS = {
    f"__{name}__"
    for name in "add bool call contains eq getitem hash invert iter len lt mul neg pow reduce "
    "rmul sub truediv".split()
} | {"_latex_", "_repr_html_", "_repr_svg_"}


def returned_objects():
    """One object of each class that the exported functions return, but that is not exported."""
    H = package.ContractionHopfAlgebra(QQ)
    x = H("2->1")
    report = package.identities.two_vertex_rule("2->1")
    terms = package.MixedQuiver("2->1").murua_terms()
    return {
        "limits": package.limits,
        "<element>": x,
        "<tensor>": x.coproduct(),
        "<basis index>": x.support()[0],
        "<basis indices>": H.indices(),
        "<character>": H.e_character(),
        "<characters>": H.e_character().parent(),
        "<linear form>": H.e_character().log(),
        "<linear forms>": H.e_character().log().parent(),
        "<Murua terms>": terms,
        "<Murua term>": terms[0],
        "<Magnus terms>": package.magnus_amplitude(4),
        "<Magnus term>": package.magnus_amplitude(4)[0],
        "<operator>": package.OperatorAlgebra(bosons="a").gen(),
        "<report>": report,
        "<check>": report[0],
    }


def parameters(function, skip=0):
    """One line for each parameter, so that a new optional one changes no old line."""
    lines, required = [], []
    for place, p in enumerate(list(inspect.signature(function).parameters.values())[skip:]):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            lines.append("*" if p.kind is p.VAR_POSITIONAL else "**")
            continue
        by_place = "" if p.kind is p.KEYWORD_ONLY else f"{place}: "
        default = "" if p.default is p.empty else f"={p.default!r}"
        lines.append(f"{by_place}{p.name}{default}")
        required += [p.name] * (p.default is p.empty)
    return [f" needs ({', '.join(required)})", *(f" takes {line}" for line in lines)]


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith(package.__name__)]
    for name in sorted({name for base in ours for name in vars(base)}):
        member = inspect.getattr_static(cls, name)
        if name in OPERATORS and member is not None:
            yield f".{name}"
        elif name[0] != "_" and name not in ("Element", "Tensor", "element_class"):
            yield f".{name}"
            if inspect.isfunction(getattr(cls, name)):
                skip = not isinstance(member, staticmethod)
                yield from (f".{name}{x}" for x in parameters(getattr(cls, name), skip))


def described(value):
    yield ""
    if inspect.ismodule(value):
        yield from (
            f".{name}{x}" for name in value.__all__ for x in described(getattr(value, name))
        )
    elif inspect.isclass(value):
        made_by = getattr(value, "__classcall_private__", value.__init__)
        if inspect.isfunction(made_by) and value.__name__ not in ("Expansion", "Term"):
            yield from parameters(made_by, skip=1)
        yield from members(value)
    elif callable(value):
        yield from parameters(value)


def flags(parser, command):
    yield f"{command} needs ({', '.join(a.dest for a in parser._actions if a.required)})"
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from flags(inner, f"{command} {name}")
            continue
        for name in action.option_strings or [action.dest]:
            # The memory limit depends on the machine.
            default = "" if name == "--max-gigabytes" else f"={action.default!r}"
            yield f"{command} takes {name}{default}{' alone' * (action.nargs == 0)}"
            yield from (f"{command} takes {name} {choice}" for choice in action.choices or ())


def command_line():
    parse = mock.patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    )
    with parse as call, suppress(SystemExit):
        main([])
    return flags(call.call_args.args[0], "quantum-magnusian")


def surface():
    lines = [f"{name}{x}" for name in package.__all__ for x in described(getattr(package, name))]
    for name, value in returned_objects().items():
        lines += [f"{name}{x}" for x in members(type(value))]
    return [*lines, *(f"limits.{name}" for name in vars(package.limits)), *command_line()]


if __name__ == "__main__":
    old = RELEASED.read_text().splitlines() if RELEASED.exists() else []
    RELEASED.write_text("".join(f"{line}\n" for line in dict.fromkeys(old + surface())))
