"""XML as a stream of tags, without entities or anything from outside the file."""

from collections.abc import Callable, Iterable
from functools import cache
from xml.parsers import expat

from engine.errors import Refusal

MAX_DEPTH = 100
Attributes = dict[str, str]


def walk(
    pieces: Iterable[bytes | str],
    file: str,
    opened: Callable[[str, Attributes], None],
    closed: Callable[[str, str], None] | None = None,
) -> None:
    """Names come without their prefix. `closed` gets the text since the last tag that opened."""
    depth, text = 0, list[str]()
    local = cache(lambda name: name.rpartition(":")[2])

    def start(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise Refusal("nested_too_deep", file=file, limit=MAX_DEPTH)
        text.clear()
        opened(local(name), attributes and {local(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        if closed:
            closed(local(name), "".join(text))
        text.clear()

    def refuse(*_: object) -> None:
        raise Refusal("markup_with_entities", file=file)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    parser.EntityDeclHandler = refuse
    for piece in pieces:
        parser.Parse(piece, False)
    parser.Parse(b"", True)
