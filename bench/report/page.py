"""Writes docs/performance.md and its plots from the stored results."""
import textwrap
from pathlib import Path

from charts import HEADLINE, SECTIONS, Chart, Curve
from results import TIERS, Results, stored

HERE = Path(__file__).resolve().parent
DOCS = HERE.parents[1] / "docs"


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 20 else f"{value:.1f}" if value >= 1.5 else f"{value:.2f}"


def size_label(size: int) -> str:
    return f"2^{size.bit_length() - 1}" if size >= 2**18 and size.bit_count() == 1 else f"{size:,}"


def cells_of(curve: Curve, results: Results) -> dict[int, str]:
    readings = curve.readings(results)
    return {size: f"{figure(value)} {curve.remark(readings[size])}".strip()
            for size, value in curve.points(results).items()}


def markdown(lines: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines)


def table(chart: Chart, results: Results) -> str:
    rows = {curve.label: cells for curve in chart.curves if (cells := cells_of(curve, results))}
    columns = [size for size in chart.columns if any(size in cells for cells in rows.values())]
    if not columns:
        return ""
    lines = [[chart.axis, *map(size_label, columns)], ["---"] * (len(columns) + 1)]
    lines += [[label, *(cells.get(size, "") for size in columns)] for label, cells in rows.items()]
    note = textwrap.fill(f"**{chart.title}.** {chart.note}", 120, break_long_words=False, break_on_hyphens=False)
    return note + "\n\n" + markdown(lines)


def programs_table(results: Results) -> str:
    lines = ["| program | job | alone, ms | under `sunzi run`, ms | times as fast |", "|---|---|---|---|---|"]
    for name, case in sorted(results.cases.items()):
        if name.startswith("programs/"):
            program, job = name.removeprefix("programs/").rsplit("/", 1)
            ms, ratio = case["best_ns"] / 1e6, case["plain"]
            lines.append(f"| {program} | {job} | {figure(ms * ratio)} | {figure(ms)} | {figure(ratio)} |")
    return "\n".join(lines) if len(lines) > 2 else ""


def duration(nanoseconds: float) -> str:
    unit, scale = next(step for step in [("s", 1e9), ("ms", 1e6), ("µs", 1e3), ("ns", 1)]
                       if nanoseconds >= step[1] or step[1] == 1)
    return f"{nanoseconds / scale:.3g} {unit}"


def summary(measured: list[Results], with_plots: bool) -> str:
    """Times for each integer, on every vector tier that has them. The first with avx2 also gives the README's plot."""
    timed = [results for results in measured if results.tier != "portable" and HEADLINE.curves[0].points(results)]
    timed.sort(key=lambda results: results.tier != "avx2")
    if with_plots:
        plot(DOCS / "plots/headline.png", [HEADLINE], timed[0], (9, 2.6))
    lines = [["moduli", "", *map(size_label, HEADLINE.columns)], ["---"] * (len(HEADLINE.columns) + 2)]
    for results in timed:
        for curve in HEADLINE.curves:
            readings = curve.readings(results)
            lines.append([f"`{results.tier}`, {results.cpu}" if curve is HEADLINE.curves[0] else "", curve.label,
                          *(duration(readings[size]["best_ns"]) if size in readings else ""
                            for size in HEADLINE.columns)])
    return markdown(lines)


def plot(path: Path, charts: list[Chart], results: Results, size: tuple[float, float] = (6, 3.8)) -> None:
    from matplotlib import figure as figures, ticker  # type: ignore[import]

    rows = (len(charts) + 1) // 2
    sheet = figures.Figure(figsize=(size[0] * min(len(charts), 2), size[1] * rows), layout="constrained")
    for place, chart in enumerate(charts, 1):
        axes = sheet.add_subplot(rows, min(len(charts), 2), place, title=chart.title, xlabel=chart.axis, xscale="log",
                                 yscale="log", ylabel="times as fast")
        for curve in chart.curves:
            if points := curve.points(results):
                axes.plot(list(points), list(points.values()), ".-", linewidth=1, markersize=4, label=curve.label)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 3, 5, 7)))
        axes.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_minor_formatter(ticker.NullFormatter())
        axes.grid(alpha=0.3)
        axes.legend(fontsize=7, ncols=1 + len(chart.curves) // 6, framealpha=0.6)
    sheet.savefig(path, dpi=80, metadata={"Software": None})


def tier_text(results: Results, with_plots: bool) -> list[str]:
    where = f"`{results.tier}`, {results.cpu}"
    software = ", ".join(f"{name} {version}" for name, version in sorted(results.software.items()))
    parts = [f"## {where}", textwrap.fill(f"{results.machine}; {software}.", 120)]
    if programs := programs_table(results):
        parts += [f"### Unmodified programs on {where}", programs]
    for title, charts in SECTIONS.items():
        shown = [chart for chart in charts if table(chart, results)]
        if not shown:
            continue
        parts.append(f"### {title} on {where}")
        if plotted := [chart for chart in shown if chart.plotted]:
            name = f"plots/{results.file_name()}-{title.lower().replace(' ', '-')}.png"
            parts.append(f"![Ratios against size]({name})")
            if with_plots:
                plot(DOCS / name, plotted, results)
        parts += [table(chart, results) for chart in shown]
    if results.ranks:
        parts += [f"### Two MPI ranks on {where}", "\n".join(f"- {line}" for line in results.ranks)]
    return parts


def page(with_plots: bool) -> str:
    measured = stored()
    missing = ", ".join(f"`{tier}`" for tier in TIERS if all(results.tier != tier for results in measured)) or "none"
    preface = (HERE / "preface.md").read_text().strip()
    parts = [preface.replace("@MISSING@", missing).replace("@SUMMARY@", summary(measured, with_plots))]
    for results in measured:
        parts += tier_text(results, with_plots)
    return "\n\n".join(parts) + "\n"


def write() -> None:
    (DOCS / "plots").mkdir(exist_ok=True)
    (DOCS / "performance.md").write_text(page(with_plots=True))
