"""The figures as Markdown."""

from dataclasses import dataclass
from statistics import geometric_mean, median
from typing import Iterable, Optional, Sequence


def number(value: float) -> str:
    """Three significant digits, and no exponent."""
    if value >= 99.95:
        return f"{value:,.0f}"
    return f"{value:#.3g}" if value >= 0.001 else f"{value:.5f}"


def milliseconds(seconds: float) -> str:
    return number(seconds * 1000)


def times(ratio: float) -> str:
    return number(ratio) + "×"


def row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cells) + " |"


@dataclass
class Claim:
    """A figure over several inputs. A lead should be high, and a cost low."""

    text: str
    is_lead: bool
    mean_target: Optional[float] = None
    worst_target: Optional[float] = None
    unit: str = "×"

    def cells(self, values: dict[str, float]) -> list[str]:
        worst = (min if self.is_lead else max)(values, key=values.__getitem__)
        mean = geometric_mean(values.values())
        return [self.text, number(mean) + self.unit, self._verdict(mean, self.mean_target),
                number(median(values.values())) + self.unit,
                f"{number(values[worst])}{self.unit} ({worst})",
                self._verdict(values[worst], self.worst_target)]

    def _verdict(self, value: float, target: Optional[float]) -> str:
        if target is None:
            return ""
        met = value >= target if self.is_lead else value <= target
        return f"{'≥' if self.is_lead else '≤'} {target:g}{self.unit}{'' if met else ' **missed**'}"


class Report:
    """Prints each line as it comes, and keeps it."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.claims: dict[str, tuple[Claim, dict[str, float]]] = {}
        self.heading: list[str] = []

    def write(self, *lines: str) -> None:
        print(*lines, sep="\n", flush=True)
        self.lines += lines

    def table(self, title: str, note: str, columns: Sequence[str]) -> None:
        """Starts a table, which shows only once it has a row."""
        self.heading = ["", f"### {title}", "", note, "", row(columns),
                        "|---|" + "--:|" * (len(columns) - 1)]

    def row(self, *cells: str) -> None:
        self.write(*self.heading, row(cells))
        self.heading = []

    def record(self, claim: Claim, name: str, value: float) -> str:
        """Counts a value towards a claim, and returns it as a table's cell."""
        self.claims.setdefault(claim.text, (claim, {}))[1][name] = value
        return number(value) + claim.unit

    def summary(self) -> list[str]:
        return ["", row(["Figure", "Geometric mean", "Target", "Median", "Worst input", "Target"]),
                "|---|--:|--:|--:|--:|--:|",
                *(row(claim.cells(values)) for claim, values in self.claims.values())]
