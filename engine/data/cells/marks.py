"""Cells that hold no value: a spreadsheet's errors, and formulas that were never worked out."""

import re

# What a reader puts in place of an error that it cannot name, and of a formula without a saved value.
ERROR, NO_SAVED_VALUE = "#ERROR!", "=…"
_ERROR = re.compile(
    r"#(?:[\w/. ]{2,20}[!?]|n/[abd]|nv|error|fout|getting_data|#{2,})|(?:err|fout):\d{3}|=.+", re.IGNORECASE
)


def is_error(cell: object) -> bool:
    return (
        isinstance(cell, str)
        and cell.startswith(("#", "=", "Err:", "Fout:"))
        and bool(_ERROR.fullmatch(cell))
    )
