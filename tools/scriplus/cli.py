"""The commands report, plot and penrose."""

import argparse
import math
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable, Dict, List, Optional, Sequence, Tuple

import h5py
from matplotlib.figure import Figure

from . import plots
from .common import BadInput
from .engine import EXIT_BAD_INPUT, EXIT_IO_ERROR
from .plots.coordinates import RADII, TIMES
from .plots.penrose import penrose
from .plots.style import FORMATS, render, set_ranges
from .report import report
from .results import Results, Run, describe
from .spacetime import Foliation, Spacetime

EXIT_INTERRUPTED = 130


def _write(path: Path, make: Callable[[], bytes]) -> None:
    if path.is_file() and h5py.is_hdf5(path):
        raise BadInput(f"{path} is an HDF5 file, and is not overwritten")
    content = make()
    try:
        path.write_bytes(content)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from None
    print(f"scriplus: wrote {path}", file=sys.stderr)


def _save(path: Path, dpi: int, draw: Callable[[], Figure]) -> None:
    file_format = path.suffix[1:].lower()
    if file_format not in FORMATS:
        raise BadInput(f"the name {path} must end in .png, .svg or .pdf")
    _write(path, lambda: render(draw(), file_format, dpi))


def _conditions(options: argparse.Namespace) -> Dict[str, Any]:
    conditions: Dict[str, List[Any]] = {}
    for condition in options.where:
        key, equals, value = condition.partition("=")
        if not equals:
            raise BadInput(f"--where takes KEY=VALUE, not '{condition}'")
        conditions.setdefault(key.strip(), []).append(value.strip())
    for key in ("run", "point"):
        if getattr(options, key):
            conditions.setdefault(key, []).extend(getattr(options, key))
    return conditions


def _selected(results: Results, conditions: Dict[str, Any]) -> List[Run]:
    runs = results.select(**conditions)
    if not runs:
        wanted = describe({key: " or ".join(map(str, values))
                           for key, values in conditions.items()})
        raise BadInput(f"{results.path} has no run{' with ' * bool(wanted)}{wanted}")
    return runs


def _subject(files: Sequence[Results], options: argparse.Namespace) -> plots.Subject:
    kind = plots.find(options.plot).subject
    if kind != "runs" and len(files) > 1:
        raise BadInput(f"the plot '{options.plot}' is of one {kind}, so it takes one file")
    runs = [run for results in files for run in _selected(results, _conditions(options))]
    if kind == "runs":
        return runs
    numbers = {run[kind] for run in runs}
    if len(numbers) > 1:
        raise BadInput(f"the plot '{options.plot}' is of one {kind}, and {len(numbers)} are "
                       f"selected; choose with --{kind} NUMBER or --where KEY=VALUE")
    return runs[0] if kind == "run" else next(p for p in files[0].points if p.number in numbers)


def _report(options: argparse.Namespace) -> None:
    with Results(options.file) as results:
        _write(options.output or options.file.with_suffix(".html"),
               lambda: report(results).encode(errors="replace"))


def _draw(files: Sequence[Results], options: argparse.Namespace) -> Figure:
    figure = plots.draw(options.plot, _subject(files, options), options.quantity,
                        radius=options.radius, time=options.time)
    set_ranges(figure, options.xlim, options.ylim)
    return figure


def _plot(options: argparse.Namespace) -> None:
    plots.find(options.plot)
    with ExitStack() as stack:
        files = [stack.enter_context(Results(path)) for path in dict.fromkeys(options.files)]
        for results in files:
            for caveat in results.caveats:
                print(f"scriplus: warning: {results.path}: {caveat}", file=sys.stderr)
        first = options.files[0]
        _save(options.output or first.with_name(f"{first.stem}-{options.plot}.pdf"), options.dpi,
              lambda: _draw(files, options))


def _penrose(options: argparse.Namespace) -> None:
    k = options.k_cmc if options.k_cmc is not None else -1 / options.mass if options.mass else -3.0
    foliation = Foliation(Spacetime(options.mass, options.charge), k, options.c_cmc)
    _save(options.output, options.dpi,
          lambda: penrose(foliation, options.slices, not options.outer_only))


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"'{text}' is not a whole number in {low} to {high}")
        return int(text)
    return parse


def _range(text: str) -> Tuple[float, float]:
    try:
        low, high = map(float, text.split(":"))
    except ValueError:
        low = high = math.nan
    if not -math.inf < low < high < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a rising range, such as 0:2.5")
    return low, high


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scriplus")
    commands = parser.add_subparsers(required=True, metavar="report|plot|penrose")

    def command(name: str, run: Callable[[argparse.Namespace], None], description: str,
                epilog: str = "") -> Callable[..., object]:
        sub = commands.add_parser(name, description=description, epilog=epilog, allow_abbrev=False,
                                  formatter_class=argparse.RawDescriptionHelpFormatter)
        sub.set_defaults(command=run)
        if name != "report":
            sub.add_argument("--dpi", type=_whole_number(30, 1200), default=300,
                             help="resolution of a PNG, and of colour maps (300)")
        return sub.add_argument

    add = command("report", _report, "Write one HTML page of a campaign's tables and plots.")
    add("file", type=Path, metavar="FILE.h5", help="a results file; its campaign may be running")
    add("-o", "--output", type=Path, metavar="FILE.html", help="by default, beside the results")

    add = command("plot", _plot, "Save one plot as PNG, SVG or PDF.", "plots:\n" + "\n".join(
        f"  {name:12} {plot.summary}" for name, plot in plots.PLOTS.items()))
    add("files", type=Path, nargs="+", metavar="FILE.h5", help="one results file, or several")
    add("plot", metavar="PLOT", help="one of those below")
    add("-o", "--output", type=Path, metavar="IMAGE", help="by default FILE-PLOT.pdf")
    add("--run", type=int, action="append", metavar="NUMBER", help="this run; may be repeated")
    add("--point", type=int, action="append", metavar="NUMBER", help="this point of the sweep")
    add("--where", action="append", default=[], metavar="KEY=VALUE",
        help="only runs with this value; may be repeated")
    add("--quantity", metavar="NAME", help="what series, profiles, spacetime or convergence shows")
    add("--radius", choices=RADII, help="of profiles and spacetime (compactified)")
    add("--time", choices=TIMES,
        help="code time, proper time at the origin, Bondi time at scri, or advanced time")
    for axis in "xy":
        add(f"--{axis}lim", type=_range, metavar="FROM:TO", help=f"the range of the {axis} axis")

    add = command("penrose", _penrose, "Draw constant-mean-curvature slices in a Penrose diagram.")
    add("-o", "--output", type=Path, default=Path("penrose.pdf"), metavar="IMAGE",
        help="by default penrose.pdf")
    add("--mass", type=float, default=0.0, metavar="M", help="0, the default, is flat space")
    add("--charge", type=float, default=0.0, metavar="Q", help="up to the mass: an extreme hole")
    add("--k-cmc", type=float, metavar="K", help="mean curvature (-3; -1/M around a hole)")
    add("--c-cmc", type=float, metavar="C", help="slicing constant (critical: a trumpet)")
    add("--slices", type=_whole_number(1, 200), default=13, metavar="COUNT", help="how many (13)")
    add("--outer-only", action="store_true", help="leave out slices that do not reach infinity")
    return parser


def main(arguments: Optional[Sequence[str]] = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.command(options)
    except (BadInput, OSError) as error:
        print(f"scriplus: {error}", file=sys.stderr)
        return EXIT_BAD_INPUT if isinstance(error, BadInput) else EXIT_IO_ERROR
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    return 0
