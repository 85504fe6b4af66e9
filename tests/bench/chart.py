"""The headline chart: a bar for each input. Its colours read on white and on black alike."""

from html import escape
from statistics import geometric_mean, median

WIDTH, BAR_START, BAR_ROOM, LINE = 720, 140, 520, 20
TEXT, COLOURS = "#768390", ("#2f81f7", "#e8590c")


def draw(groups: dict[str, dict[str, float]]) -> str:
    """`groups` maps a heading to the lead on each of its inputs. All bars share one scale."""
    scale = BAR_ROOM / max(max(leads.values()) for leads in groups.values())
    parts, y = [], 0
    for (heading, leads), colour in zip(groups.items(), COLOURS):
        parts.append(f'<text y="{y + 16}" font-size="14" font-weight="bold">{escape(heading)}: '
                     f'<tspan fill="{colour}">{geometric_mean(leads.values()):.0f}×</tspan> '
                     '<tspan font-weight="normal">(geometric mean; median '
                     f'{median(leads.values()):.0f}×)</tspan></text>')
        y += LINE + 8
        for name, lead in sorted(leads.items(), key=lambda item: -item[1]):
            length = round(lead * scale, 1)
            parts.append(f'<g transform="translate({BAR_START} {y})">'
                         f'<text x="-8" y="12" text-anchor="end">{escape(name)}</text>'
                         f'<rect width="{length}" height="15" rx="2" fill="{colour}"/>'
                         f'<text x="{length + 6:.1f}" y="12">{lead:.0f}×</text></g>')
            y += LINE
        y += 10
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" '
        f'viewBox="0 0 {WIDTH} {y}" font-family="Helvetica, Arial, sans-serif" font-size="13" '
        f'fill="{TEXT}">', "<title>How many times as fast thin.h is</title>", *parts, "</svg>\n"])
