"""All of a paper's looks are in its styles, so that a house style can replace them."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from display import colours
from display.report.word.layout import CELL_SIDE, CELL_TOP, FONT, IN_A_CELL, LOOKS, WIDTH, Look, letter_size

TABLE, CELL_TEXT, CELL_FIGURE = "Figures", "Table Text", "Table Figure"
_GREY = colours.TODAY
_COLOURS = {
    "Title": colours.TOTAL,
    "Heading 1": colours.VVT,
    "Subtitle": _GREY,
    "Note": _GREY,
    "Footer": _GREY,
}
_W = nsdecls("w")


def set_styles(styles: Any, size: float, language: str) -> None:
    defaults = styles.element.find(f"{qn('w:docDefaults')}/{qn('w:rPrDefault')}")
    fonts = f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>'
    defaults[:] = [parse_xml(f'<w:rPr {_W}>{fonts}<w:lang w:val="{language}"/></w:rPr>')]
    looks: dict[Any, Look] = {**LOOKS}
    looks |= {CELL_TEXT: IN_A_CELL, CELL_FIGURE: IN_A_CELL, "Footer": Look(0.8, after=0)}
    for name, look in looks.items():
        _set_look(_emptied(styles, name), look, size)
    styles[CELL_FIGURE].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Pt(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    bar = f'<w:left w:val="single" w:sz="18" w:space="5" w:color="{colours.HOSPITAL[1:]}"/>'
    styles["Warning"].element.pPr.spacing.addprevious(parse_xml(f"<w:pBdr {_W}>{bar}</w:pBdr>"))
    styles.element.append(_table_style())


def _emptied(styles: Any, name: str) -> Any:
    """Of the template's own looks. A list keeps its numbers, and a heading its level."""
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    style = styles[name]
    style.quick_style = True
    kept = qn("w:numPr" if name.startswith("List") else "w:outlineLvl")
    for properties in (style.element.get_or_add_pPr(), style.element.get_or_add_rPr()):
        properties[:] = [each for each in properties if each.tag == kept]
    return style


def _set_look(style: Any, look: Look, size: float) -> None:
    style.font.size, style.font.bold = Pt(letter_size(look, size)), look.bold or None
    if colour := _COLOURS.get(style.name):
        style.font.color.rgb = RGBColor.from_string(colour[1:])
    form = style.paragraph_format
    form.space_before, form.space_after = Pt(look.before * size), Pt(look.after * size)
    form.line_spacing = 1.0
    form.keep_with_next, form.widow_control = look.keeps_with_next or None, True
    if look.indent:
        form.left_indent = Pt(look.indent)
    if style.name.startswith("List"):
        form.first_line_indent = Pt(-look.indent)


def _table_style() -> Any:
    margins = {"top": CELL_TOP, "left": CELL_SIDE, "bottom": CELL_TOP, "right": CELL_SIDE}
    room = "".join(f'<w:{side} w:w="{Pt(points).twips}" w:type="dxa"/>' for side, points in margins.items())
    lines = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:color="{colours.MUTED[1:]}"/>' for side in ("bottom", "insideH")
    )
    return parse_xml(
        f'<w:style {_W} w:type="table" w:customStyle="1" w:styleId="{TABLE}"><w:name w:val="{TABLE}"/>'
        '<w:basedOn w:val="TableNormal"/>'
        f"<w:tblPr><w:tblBorders>{lines}</w:tblBorders><w:tblCellMar>{room}</w:tblCellMar></w:tblPr>"
        '<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr><w:tcPr>'
        f'<w:shd w:val="clear" w:color="auto" w:fill="{colours.GRID[1:]}"/><w:vAlign w:val="bottom"/>'
        "</w:tcPr></w:tblStylePr></w:style>"
    )
