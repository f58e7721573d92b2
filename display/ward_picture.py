"""An average day as rows of beds: the VVT's full and empty ones beside the hospital's blocked ones."""

from collections.abc import Sequence
from html import escape
from math import ceil

from display import markup
from display.words import Words
from engine.planning.advice import Outcome

_MOST_VVT_ICONS, _MOST_HOSPITAL_ICONS = 75, 40


def ward_picture(words: Words, rows: Sequence[tuple[str, Outcome]]) -> str:
    needed = max(max(row.beds / _MOST_VVT_ICONS, row.blocked / _MOST_HOSPITAL_ICONS) for _, row in rows)
    per_icon = next(
        step * 10**power for power in range(20) for step in (1, 2, 5) if step * 10**power >= needed
    )
    cells = ["<div></div>"] + [
        f'<div class="ds-ward-head" style="color:var(--{party})">'
        f"{escape(words(f'overview.picture.{party}'))}</div>"
        for party in ("vvt", "hospital")
    ]
    for label, row in rows:
        icons = round(row.beds / per_icon)
        vacant = min(round(row.empty / per_icon), icons)
        in_vvt = _full(icons - vacant) + '<span class="ds-bed ds-vacant"></span>' * vacant
        cells += [
            f'<div class="ds-ward-when"><b>{escape(label)}</b>{escape(words.beds(row.beds))}</div>',
            _panel(
                "vvt", in_vvt, words("overview.picture.in_vvt", full=row.beds - row.empty, empty=row.empty)
            ),
            _panel(
                "hospital",
                _full(row.blocked / per_icon),
                words("overview.picture.blocked", blocked=row.blocked),
            ),
        ]
    scale = markup.aside(words("overview.picture.scale", count=per_icon)) if per_icon > 1 else ""
    return f'<div class="ds-ward">{"".join(cells)}</div>{scale}'


def _full(count: float) -> str:
    shares = (min(count - whole, 1) for whole in range(ceil(count - 0.04)))
    return "".join(f'<span class="ds-bed" style="--part:{share:.0%}"></span>' for share in shares)


def _panel(party: str, icons: str, caption: str) -> str:
    beds = f'<div class="ds-beds" style="--fill:var(--{party})" aria-hidden="true">{icons}</div>'
    return f"<div>{beds}{markup.paragraph(caption)}</div>"
