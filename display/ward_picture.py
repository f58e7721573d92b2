"""An average day as rows of beds: the VVT's full and empty ones beside the hospital's blocked ones."""

from collections.abc import Sequence
from html import escape
from math import ceil

from display import markup
from display.span import beds_text
from display.words import Words
from engine.planning.beds.advice import Outcome
from engine.year import DAYS_PER_YEAR

_MOST_VVT_ICONS, _MOST_HOSPITAL_ICONS = 75, 40
_MOST_LARGE_ICONS = 36


def ward_picture(words: Words, rows: Sequence[tuple[str, Outcome]]) -> str:
    needed = max(max(row.mean_beds / _MOST_VVT_ICONS, row.blocked / _MOST_HOSPITAL_ICONS) for _, row in rows)
    per_icon = next(
        step * 10**power for power in range(20) for step in (1, 2, 5) if step * 10**power >= needed
    )
    cells = ["<div></div>"] + [
        f'<div class="ds-ward-head" style="color:var(--{party})">'
        f"{escape(words(f'overview.picture.{party}'))}</div>"
        for party in ("vvt", "hospital")
    ]
    by_cause = any(blocked_by_cause(row)[1] for _, row in rows)
    for label, row in rows:
        icons = round(row.mean_beds / per_icon)
        vacant = min(round(row.empty / per_icon), icons)
        in_vvt = _full(icons - vacant) + '<span class="ds-bed ds-vacant"></span>' * vacant
        beds = beds_text(words, *row.beds_run)
        caption = words("overview.picture.in_vvt", full=row.mean_beds - row.empty, empty=row.empty)
        cells += [
            f'<div class="ds-ward-when"><b>{escape(label)}</b>{escape(beds)}</div>',
            _panel("vvt", in_vvt, caption),
            _hospital(words, row, per_icon, by_cause),
        ]
    scale = markup.aside(words("overview.picture.scale", count=per_icon)) if per_icon > 1 else ""
    crowded = " ds-crowded" * (max(row.beds for _, row in rows) / per_icon > _MOST_LARGE_ICONS)
    return f'<div class="ds-ward{crowded}">{"".join(cells)}</div>{scale}'


def blocked_by_cause(outcome: Outcome) -> tuple[float, float]:
    """Waiting for a bed and for the process, to one decimal and adding up to the blocked beds as printed."""
    for_process = round(outcome.blocked * outcome.share_for_process, 1)
    return round(round(outcome.blocked, 1) - for_process, 1), for_process


def _hospital(words: Words, row: Outcome, per_icon: int, by_cause: bool) -> str:
    if by_cause:
        for_bed, for_process = blocked_by_cause(row)
        panels = _panel(
            "hospital", _full(for_bed / per_icon), words("overview.picture.for_bed", count=for_bed)
        )
        panels += _panel(
            "process", _full(for_process / per_icon), words("overview.picture.for_process", count=for_process)
        )
    else:
        caption = words("overview.picture.blocked", blocked=row.blocked)
        panels = _panel("hospital", _full(row.blocked / per_icon), caption)
    gone = round(row.elsewhere_per_day * DAYS_PER_YEAR)
    elsewhere = markup.aside(words("overview.picture.elsewhere", count=gone)) if gone else ""
    return f'<div><div class="ds-causes">{panels}</div>{elsewhere}</div>'


def _full(count: float) -> str:
    shares = (min(count - whole, 1) for whole in range(ceil(count - 0.04)))
    return "".join(f'<span class="ds-bed" style="--part:{share:.0%}"></span>' for share in shares)


def _panel(party: str, icons: str, caption: str) -> str:
    beds = f'<div class="ds-beds" style="--fill:var(--{party})" aria-hidden="true">{icons}</div>'
    return f"<div>{beds}{markup.paragraph(caption)}</div>"
