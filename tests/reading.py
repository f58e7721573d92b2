"""Reads HTML as someone with a calculator would."""

import re
from html import unescape


def text_of(html):
    html = re.sub(r"<(script|style)\b.*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def tables_of(html):
    """Each as its rows of text, the headings first."""
    return [
        [list(map(text_of, re.findall("<t[dh].*?</t[dh]>", row))) for row in table.split("</tr>")[:-1]]
        for table in re.findall("<table>.*?</table>", html.replace("<thead>", ""))
    ]


def table_with(html, heading):
    return next(table for table in tables_of(html) if heading in table[0])


def amounts(text):
    """The English amounts in a text, in their order."""
    found = re.findall(r"(−?)€([\d,]*\d(?:\.\d\d)?)", text)
    return [float(digits.replace(",", "")) * (-1 if sign else 1) for sign, digits in found]
