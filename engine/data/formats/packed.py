"""Tables in a .zip or a .gz."""

import gzip
import io
import re
import zipfile

from engine.data.formats.workbook import MAX_UNPACKED_MB
from engine.errors import Refusal

_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_MOST_BYTES, _MOST_MEMBERS = MAX_UNPACKED_MB * 2**20, 100
_OF_A_WORKBOOK = re.compile(r"\[content_types\]\.xml|mimetype|content\.xml|(?:.*/)?workbook\.(?:xml|bin)")
_BESIDE_THE_TABLE = re.compile(
    r"(?:.*/)?(?:\.|__macosx/|readme|leesmij|thumbs\.db).*|.*\.(?:pdf|docx?|md|json)"
)


def unpacked(content: bytes, file: str) -> dict[str, bytes] | None:
    """What an archive holds, by name. None for any other file, such as a workbook, which is a .zip too."""
    try:
        if content.startswith(_GZIP):
            with gzip.open(io.BytesIO(content)) as member:
                held = member.read(_MOST_BYTES + 1)
            _refuse_too_large(len(held), file)
            return {file: held}
        return _members(content, file) if content.startswith(_ZIP) else None
    except Refusal:
        raise
    except Exception:  # the unpackers let half a dozen kinds of error through for a damaged archive
        raise Refusal("broken_workbook", file=file) from None


def _members(content: bytes, file: str) -> dict[str, bytes] | None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        named = {each.filename.lower().replace("\\", "/"): each for each in archive.infolist()}
        if any(map(_OF_A_WORKBOOK.fullmatch, named)):
            return None
        members = [
            each for name, each in named.items() if not (each.is_dir() or _BESIDE_THE_TABLE.fullmatch(name))
        ]
        # No member is read beyond the size that it claims.
        _refuse_too_large(sum(each.file_size for each in members), file)
        if len(members) > _MOST_MEMBERS:
            raise Refusal("too_many_files", file=file, limit=_MOST_MEMBERS)
        return {each.filename: archive.read(each) for each in members}


def _refuse_too_large(size: int, file: str) -> None:
    if size > _MOST_BYTES:
        raise Refusal("workbook_too_large", file=file, limit=MAX_UNPACKED_MB)
