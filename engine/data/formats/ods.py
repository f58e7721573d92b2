"""The overlay and the size of the sheets of an OpenDocument file."""

from zipfile import ZipFile

from engine.data.cells.marks import ERROR, NO_SAVED_VALUE, is_error
from engine.data.formats.overlay import Overlay
from engine.data.formats.xlsx import pieces
from engine.data.formats.xml_walk import Attributes, walk
from engine.data.table import MAX_COLUMNS, MAX_ROWS

_CELLS = ("table-cell", "covered-table-cell")


class Ods:
    def __init__(self, archive: ZipFile, file: str) -> None:
        self._overlays: dict[str, Overlay] = {}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._sheet, self._row, self._cell = "", Attributes(), Attributes()
        self._top = self._left = self._width = 0
        self._row_is_filled = False
        self._text: str | None = None
        walk(pieces(archive, "content.xml"), file, self._opened, self._closed)

    @property
    def names(self) -> list[str]:
        return list(self._overlays)

    def overlay(self, sheet: str) -> Overlay:
        return self._overlays.get(sheet, Overlay())

    def size(self, sheet: str) -> tuple[int, int]:
        """The cells that are there, and those in the rectangle from A1 that holds them."""
        return self._sizes.get(sheet, (0, 0))

    def _opened(self, tag: str, at: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._text = at, None
        elif tag == "table-row":
            self._row, self._left, self._row_is_filled = at, 0, False
        elif tag == "table":
            self._sheet, self._top, self._width = at.get("name", ""), 0, 0
            self._overlays[self._sheet] = Overlay()

    def _closed(self, tag: str, text: str) -> None:
        if tag == "p":
            self._text = text
        elif tag in _CELLS:
            across = int(self._cell.get("number-columns-repeated", 1))
            if "value-type" in self._cell or "formula" in self._cell:
                self._filled_cell(across)
            self._left += across
        elif tag == "table-row":
            if self._row_is_filled and self._row.get("visibility", "visible") != "visible":
                self._overlays[self._sheet].hidden.update(self._rows())
            self._top += int(self._row.get("number-rows-repeated", 1))

    def _rows(self) -> range:
        return range(self._top, self._top + min(int(self._row.get("number-rows-repeated", 1)), MAX_ROWS))

    def _filled_cell(self, across: int) -> None:
        cell, overlay, rows = self._cell, self._overlays[self._sheet], self._rows()
        self._width, self._row_is_filled = max(self._width, self._left + across), True
        self._sizes[self._sheet] = self.size(self._sheet)[0] + across, rows.stop * self._width
        overlay.merge(self._top, self._left, self._top + int(cell.get("number-rows-spanned", 1)) - 1)
        if "formula" not in cell and cell["value-type"] != "error":
            return
        if is_error(self._text) or cell.get("value-type") == "error":
            mark = str(self._text) if is_error(self._text) else ERROR
        elif "value-type" not in cell and self._text is None:
            mark = NO_SAVED_VALUE
        else:
            return
        for row in rows:
            overlay.errors.setdefault(row, {}).update(
                dict.fromkeys(range(self._left, min(self._left + across, MAX_COLUMNS)), mark)
            )
