"""Printing that survives a Windows code page and a reader who has left."""

import codecs
import errno
import io
import os
import sys
import unicodedata

from engine.errors import Refusal

_SPELLED = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    **{"κ": "kappa", "β": "beta", "λ": "lambda", "μ": "mu", "ρ": "rho", "σ": "sigma", "€": "EUR"},
    **{"×": "x", "±": "+/-", "²": "^2", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "▶": ">", "·": "|"},
}


def _plain(character: str) -> str:
    """Our own signs in words, a letter without its accent, and else its number, so that nothing is lost."""
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLED.get(character) or bare or character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


def prepare_streams() -> None:
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def say(text: str, end: str = "\n") -> None:
    """To standard output. A pipe that was closed early is no fault: its reader has what it wanted."""
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        # Or Python tries again as it exits, and complains then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise Refusal("cannot_write", file="stdout", reason=error.strerror) from None
