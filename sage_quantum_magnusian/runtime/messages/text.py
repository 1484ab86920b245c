r"""
Text for people: columns, and the abridging of what is long
"""

from __future__ import annotations

from collections.abc import Sequence


def shown_rows(count: int, most: int) -> list[int | None]:
    """
    Return the indices of at most ``most`` rows to show, with ``None`` for those left out.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.text import shown_rows
        sage: shown_rows(3, 4), shown_rows(100, 4)
        ([0, 1, 2], [0, 1, 2, None, 99])
    """
    if count <= most:
        return list(range(count))
    last = most // 4
    return [*range(most - last), None, *range(count - last, count)]


def aligned(rows: Sequence[Sequence[str] | str], alignment: str) -> str:
    """
    Return the rows as columns, each aligned by its character of ``alignment``, ``<`` or ``>``.

    A row that is a string stands as it is.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.text import aligned
        sage: print(aligned([["a", "10"], "and", ["bcd", "2"]], "<>"))
        a    10
        and
        bcd   2
    """
    cells = [row for row in rows if not isinstance(row, str)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join(
        row
        if isinstance(row, str)
        else "  ".join(f"{x:{side}{w}}" for x, side, w in zip(row, alignment, widths)).rstrip()
        for row in rows
    )


def shortened(text: str, length: int = 40) -> str:
    """
    Return ``text``, cut to a length that suits an error message.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.text import shortened
        sage: shortened("abcdefghij", 6)
        'abc...'
    """
    return text if len(text) <= length else text[: length - 3] + "..."
