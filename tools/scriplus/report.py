"""One self-contained page about a campaign: its tables, failures, plots and provenance."""

import base64
import hashlib
import os
import shlex
from collections import Counter
from html import escape
from importlib import resources
from typing import Dict, Iterable, List, Optional, Sequence

import numpy as np
from matplotlib.figure import Figure

from . import markup, plots
from .common import BadInput, Columns, row_count, take
from .plots.convergence import HEADLINE, convergence_quantities
from .plots.marks import is_inaccurate
from .plots.style import render, spread
from .results import Point, Results, Run

# The page stays short however large the campaign; `scriplus plot` draws whatever is left out.
MOST_CURVES, MOST_POINTS = 48, 4
CONVERGENCE_SHOWN = ("threshold", "signal", "bondi_mass", "hamiltonian", "phi")
PAPER_COLUMNS = ("quantity", "points", "value", "error", "observed_order", "extrapolated",
                 "extrapolated_error")
PAPER_WIDTH = 510  # points: both columns of Physical Review
FLAT = 1e-11  # a curve that varies by less than this share of itself shows only round-off
STUDY_SECTIONS = {"thresholds": ("trials", "scaling", "lifetime", "echoes", "scri_echoes"),
                  "convergence": ("convergence", "cost"), "tails": ("tail", "ringing"),
                  "modes": ("ringing", "modes")}


def _command(results: Results, command: str, *arguments: str) -> str:
    return shlex.join(["scriplus", command, os.path.basename(results.path), *arguments])


def _shows_nothing(figure: Figure) -> bool:
    """Whether all curves are level, as a vacuum's signal and a test field's masses are."""
    drawn = (np.asarray(line.get_ydata(), float) for axes in figure.axes for line in axes.lines)
    curves = [y[np.isfinite(y)] for y in drawn]
    return bool(curves) and all(np.ptp(y) <= FLAT * np.abs(y).max() for y in curves if len(y))


def _figure(results: Results, name: str, subject: plots.Subject, arguments: Sequence[str] = (),
            remark: str = "", **options: Optional[str]) -> str:
    try:
        figure = plots.draw(name, subject, **options)
    except BadInput:  # the plot does not suit this campaign
        return ""
    if name in ("signal", "bondi_mass", "constraints", "masses") and _shows_nothing(figure):
        return ""
    summary = plots.PLOTS[name].summary
    flags = [word for option, value in options.items() if value for word in (f"--{option}", value)]
    return markup.figure(render(figure, "png", markup.FIGURE_DPI),
                         f"{summary[0].upper()}{summary[1:]}. {remark}".strip(),
                         _command(results, "plot", name, *arguments, *flags))


def _gallery(figures: Iterable[str], heading: str = "") -> str:
    content = "".join(figures)
    title = f"<h3>{escape(heading)}</h3>" if heading else ""
    return f'{title}<div class="figures">{content}</div>' if content else ""


def _table(results: Results, name: str) -> str:
    columns = results.table(name)
    if not row_count(columns):
        return ""
    if len(results.points) == 1:
        columns.pop("point", None)
    return markup.report_table(columns, results.keys, _command(results, "table", name))


def _paper_convergence(results: Results) -> str:
    """The quantities that a paper quotes, in one piece. The whole table is folded away below."""
    known = set(results.table("convergence").get("quantity", []))
    quantities = [name for name in HEADLINE if name in known]
    if not quantities:
        return _table(results, "convergence")
    rows = results.table("convergence", quantity=quantities)

    def columns_with(labels: Sequence[str]) -> Columns:
        return {name: rows[name] for name in (*labels, *PAPER_COLUMNS, "note")}

    columns = columns_with(list(results.points[0].values))
    if not markup.fits_page(columns):
        columns = columns_with(["point"])
    command = _command(results, "table", "convergence",
                       *(f"--where=quantity={name}" for name in quantities),
                       f"--columns={','.join(columns)}", "--format=latex", f"--width={PAPER_WIDTH}")
    return (f"{markup.report_table(columns, results.keys, command)}<details><summary>Every quantity"
            f"</summary>{_table(results, 'convergence')}</details>")


def _reasons(results: Results, runs: Sequence[Run]) -> str:
    if not runs:
        return ""
    table, numbers = results.table("runs"), [run.number for run in runs]
    chosen = take(table, np.isin(table["run"], numbers))
    columns = {name: chosen[name] for name in ("run", *results.varying_keys, "t_end", "reason")}
    return markup.report_table(columns, results.varying_keys, _command(results, "table", "runs"))


def _study_figures(point: Point, names: Sequence[str]) -> Iterable[str]:
    arguments = ["--point", str(point.number)] if len(point.results.points) > 1 else []
    for name in names:
        quantities: Sequence[Optional[str]] = [None]
        if name == "convergence":
            quantities = [q for q in CONVERGENCE_SHOWN if q in convergence_quantities(point)]
        for quantity in quantities:
            yield _figure(point.results, name, point, arguments, quantity=quantity)


def _study(results: Results, table: str) -> str:
    section = _paper_convergence(results) if table == "convergence" else _table(results, table)
    if not section:
        return ""
    numbers = set(results.table(table)["point"].tolist())
    points = spread([point for point in results.points if point.number in numbers], MOST_POINTS)
    if len(points) < len(numbers):
        section += f"<p>Plots of {len(points)} of the {len(numbers):,} points follow.</p>"
    return section + "".join(_gallery(_study_figures(point, STUDY_SECTIONS[table]), point.label)
                             for point in points)


def _sweep(results: Results) -> str:
    if len(results.points) < 2:
        return ""
    names = ["thresholds" if row_count(results.table("thresholds")) else "masses"]
    if len({run["outcome"] for run in results}) > 1 or any(map(is_inaccurate, results)):
        names.append("outcomes")
    return _gallery(_figure(results, name, results.runs) for name in names)


def _series(results: Results) -> str:
    good = results.select(outcome=lambda outcome: outcome != "failed")
    runs = good
    if len(good) > MOST_CURVES:  # a regular stride could fall in step with one key of the sweep
        rows = np.random.default_rng(0).choice(len(good), MOST_CURVES, replace=False)
        runs = [good[row] for row in sorted(rows)]
    remark = (f"A sample of {len(runs)} of the {len(good):,} runs that did not fail."
              if len(runs) < len(good) else "")
    return _gallery(_figure(results, name, runs, remark=remark)
                    for name in ("signal", "bondi_mass", "horizon", "constraints"))


def _examples(results: Results) -> List[Run]:
    examples = []
    for outcome in ("black_hole", "dispersed", "bound", "undecided", "failed"):
        if runs := results.select(outcome=outcome):
            finest = max(run["points"] for run in runs)
            examples.append(max((run for run in runs if run["points"] == finest),
                                key=lambda run: tuple(np.nan_to_num(
                                    [run["max_ricci"], run["initial_mass"]]))))
    return examples


def _field_figures(run: Run) -> Iterable[str]:
    chosen = ["--run", str(run.number)]
    yield _figure(run.results, "spacetime", run, chosen)
    yield _figure(run.results, "profiles", run, chosen)
    yield _figure(run.results, "profiles", run, chosen, quantity="compactness,mass_function",
                  radius="areal")


def _fields(results: Results) -> str:
    section = "".join(
        _gallery(_field_figures(run),
                 f"{run['outcome'].replace('_', ' ').capitalize()}: {run.label}")
        for run in _examples(results))
    notes = ["For each outcome, the finest run with the strongest curvature."] * (
        len(results.runs) > 1)
    if not results.select(snapshot_interval=lambda interval: interval > 0):
        notes.append("A <code>snapshot_interval</code> in the campaign adds space-time maps.")
    return section and f"<p>{' '.join(notes)}</p>{section}"


def _provenance(results: Results) -> str:
    attributes, details = results.attributes, results.table("details")
    facts = {"file": os.path.basename(results.path), "written": attributes.get("created", ""),
             "code version": attributes.get("code_version", ""),
             "format version": attributes.get("format_version", ""),
             "MPI ranks": attributes.get("ranks", "")}
    section = ""
    if row_count(details):
        facts["runs computed by"] = ", ".join(np.unique(details["code_version"]))
        facts["core-hours"] = f"{np.nansum(details['core_seconds']) / 3600:.3g}"
        parameters = results.table("parameters")
        shared = {key: column[0].item() for key, column in take(parameters, slice(1)).items()
                  if key != "run" and len(np.unique(parameters[key])) == 1}
        if shared.get("courant") == 0:
            shared["courant"] = "auto"
        section = "<h3>Values that all runs share</h3>" + markup.facts(shared)
    if results.overrides:
        facts["--set"] = " ".join(results.overrides)
    return (f"{markup.facts(facts)}<h3>Campaign file</h3>"
            f"<pre>\n{escape(results.campaign_text)}</pre>{section}")


def _summary(results: Results) -> str:
    outcomes = Counter(run["outcome"].replace("_", " ") for run in results.runs)
    counts = ", ".join(f"{count:,} {outcome}" for outcome, count in outcomes.most_common())
    total = len(results.runs)
    warnings = results.caveats
    if outcomes["failed"]:
        warnings.append(f"{outcomes['failed']:,} of the runs failed; the reasons follow.")
    elif results.attributes.get("failed"):
        warnings.append("A study fell short; the notes in its table say why.")
    if inaccurate := sum(map(is_inaccurate, results)):
        warnings.append(f"{inaccurate:,} of the runs are inaccurate by their own checks.")
    if changed := len(set(results.table("events", event="gauge").get("run", []))):
        warnings.append(f"{changed:,} of the runs changed their gauge; the events say when.")
    return (f"<p>{total:,} run{'s' * (total != 1)}{': ' * bool(total)}{escape(counts)}.</p>"
            + "".join(f'<p class="warning">{warning}</p>' for warning in warnings))


def report(results: Results) -> str:
    """The page's HTML. It loads nothing, and runs only its own filter for long tables."""
    sections: Dict[str, str] = {
        "Failed runs": _reasons(results, results.select(outcome="failed")),
        "Inaccurate runs": _reasons(results, list(filter(is_inaccurate, results))),
        "Sweep": _sweep(results), "Estimates": _table(results, "estimates"),
        **{table.capitalize(): _study(results, table) for table in STUDY_SECTIONS},
        "Time series": _series(results), "Fields": _fields(results),
        "Runs": _table(results, "runs"), "Events": _table(results, "events"),
        "Provenance": _provenance(results)}
    anchors = {title: title.lower().replace(" ", "-") for title in sections if sections[title]}
    links = " ".join(f'<a href="#{anchor}">{title}</a>' for title, anchor in anchors.items())
    body = "\n".join(f'<h2 id="{anchor}">{title}</h2>\n{sections[title]}'
                     for title, anchor in anchors.items())
    style, script = (resources.files("scriplus").joinpath(name).read_text()
                     for name in ("report.css", "report.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    title = escape(results.name or os.path.basename(results.path))
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline';
 script-src 'sha256-{digest}'">
<title>{title}</title><style>{style}</style></head>
<body><h1>{title}</h1>{_summary(results)}<nav>{links}</nav>
{body}
<script>{script}</script></body></html>
"""
