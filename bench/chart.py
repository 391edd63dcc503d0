#!/usr/bin/python3
"""Merges the scoreboard's JSON files into Markdown tables and, on request, an SVG chart.

    bench/chart.py all.json --page --svg docs/scoreboard.svg

Where a case is in several files, the last one counts.
"""
import argparse
import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from statistics import geometric_mean, median
from typing import Any

JSON_VERSION = 1
STUDIES = {"planning": "patient", "routes": "compiler", "threads": "1-thread"}  # and the rival in each

Race = dict[str, Any]
Contender = dict[str, Any]
Classes = dict[str, list[Race]]
Column = Callable[[Race], str]


def load(paths: list[str]) -> tuple[str, Classes]:
    """Returns the machine's description and the races of each class."""
    machines, races = set(), {}
    for path in paths:
        try:
            with open(path, encoding="utf-8") as file:
                run = json.load(file)
            if run["version"] != JSON_VERSION:
                sys.exit(f"{path} is version {run['version']}; this script reads {JSON_VERSION}")
            machines.add(f"{run['cpu']}, {run['isa']}")
            races.update({(race["class"], race["case"]): race for race in run["races"]})
        except (OSError, ValueError, KeyError, TypeError) as error:
            sys.exit(f"{path} is not the output of the scoreboard's --json: {error}")
    if len(machines) > 1:
        sys.exit("these runs cannot share a table: " + "; ".join(sorted(machines)))
    classes: Classes = {}
    for (name, case), race in races.items():
        if not race["contenders"] or race["contenders"][0]["seconds"] is None:
            sys.exit(f"fftc failed on {case}, so its class has no score")
        classes.setdefault(name, []).append(race)
    return machines.pop(), classes


def fastest(race: Race, peer: str | None = None) -> Contender | None:
    """The fastest right contender of one peer, or of all; None if there is none."""
    rivals = [entry for entry in race["contenders"]
              if entry["seconds"] and entry["library"] != "fftc" and peer in (None, entry["library"])]
    return min(rivals, key=lambda entry: entry["seconds"], default=None)


def ratios(races: list[Race], peer: str | None = None, key: str = "seconds") -> dict[str, float]:
    """The peer's figure over fftc's, by case."""
    pairs = ((race, fastest(race, peer)) for race in races)
    return {race["case"]: rival[key] / race["contenders"][0][key]
            for race, rival in pairs if rival and rival[key] and race["contenders"][0][key]}


def mean_text(values: dict[str, float], power: int = 1) -> str:
    return f"{geometric_mean(values.values()) ** power:.2f}" if values else "-"


def share_of_limit(race: Race) -> float:
    return race["limit_seconds"] / race["contenders"][0]["seconds"]


def peers_of(races: list[Race]) -> list[str]:
    libraries = (entry["library"] for race in races for entry in race["contenders"])
    return [library for library in dict.fromkeys(libraries) if library != "fftc"]


def print_table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Leaves out the columns that hold nothing."""
    kept = [i for i in range(len(heading)) if any(row[i] != "-" for row in rows)]
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(str(row[i]) for i in kept) + " |")


def print_classes(classes: Classes, against: str | None) -> None:
    rows, peers = [], peers_of(sum(classes.values(), []))
    for name, races in classes.items():
        speeds = ratios(races, against)
        if not speeds:
            continue
        worst, share = min(speeds, key=speeds.__getitem__), median(map(share_of_limit, races))
        rows.append([name, len(speeds), f"**{mean_text(speeds)}**",
                     *(mean_text(ratios(races, peer)) for peer in peers),
                     sum(speed < 1 for speed in speeds.values()), f"{speeds[worst]:.2f} `{worst}`",
                     mean_text(ratios(races, "fftw", "error"), -1), f"{share:.0%}" if share else "-"])
    print_table(["class", "cases", f"speed against {against or 'the fastest'}", *peers, "lost",
                 "worst case", "error over FFTW's", "median share of limit"], rows)


def figure(key: str, *libraries: str, scale: float = 1, digits: int = 3) -> Column:
    """A figure of fftc, or of each of `libraries`."""
    def text(race: Race, library: str) -> str:
        value = ((race["contenders"][0] if library == "fftc" else fastest(race, library)) or {}).get(key)
        return "-" if value is None else f"{float(f'{value * scale:.{digits}g}'):.10g}"
    return lambda race: " / ".join(text(race, library) for library in libraries or ["fftc"])


def speeds_against(*peers: str | None) -> dict[str, Column]:
    def column(peer: str | None) -> Column:
        return lambda race: mean_text(ratios([race], peer))
    return {f"speed against {peer or 'the fastest'}": column(peer) for peer in peers}


TIME = {"µs": figure("seconds", scale=1e6)}
RATE = {"M samples/s": lambda race: f"{race['samples'] * 1e-6 / race['contenders'][0]['seconds']:.0f}"}
SHARE = {"share of limit": lambda race: f"{share_of_limit(race):.0%} {race['limit']}"}
PLANNING = {"planning, ms": figure("planning_seconds", scale=1e3)}
# The classes that get a table of their cases on the page. All others are transforms.
DETAILS: dict[str, dict[str, Column]] = {
    "planning": {"`instant` / MKL, ms": figure("planning_ms", "instant", "mkl", digits=2),
                 "cold `instant` / `estimate`, ms": figure("cold_ms", "instant", "estimate", digits=2),
                 "`measure` / `FFTW_MEASURE`, ms": figure("planning_ms", "fftc", "fftw"),
                 "repeated, µs": figure("repeated_ms", scale=1e3, digits=2),
                 **speeds_against("instant", "estimate", "patient")},
    "routes": TIME | speeds_against("compiler"),
    "threads": TIME | speeds_against("1-thread"),
    "fir": RATE | speeds_against("ipp", "liquid", "fftw") | PLANNING,
    "fir-direct": SHARE,
    "resample": RATE | speeds_against("soxr", "ipp") | {
        "rejection in dB, fftc / soxr": figure("rejection_db", "fftc", "soxr", digits=4),
        "ripple in dB": figure("ripple_db", "fftc", "soxr", digits=2),
        "delay": figure("delay", "fftc", "soxr")} | PLANNING,
    "iir": RATE | speeds_against("scipy") | {"error in ε, fftc / SciPy": figure("error", "fftc", "scipy", digits=2)},
    "stft": TIME | speeds_against(None, "fftw"),
    "welch": TIME | speeds_against(None, "fftw"),
    "zoom": TIME | speeds_against("scipy"),
    "channelizer": RATE | speeds_against("liquid") | {"mismatch, ε": figure("error", digits=2)},
    "tree": RATE,
    "remez": {"ms": figure("seconds", scale=1e3)} | speeds_against("scipy")
    | {"largest error, fftc / SciPy": figure("error", "fftc", "scipy")},
}


def print_cases(races: list[Race], columns: dict[str, Column]) -> None:
    """A row for each case, with its two types side by side if the columns are few."""
    by_case = {race["case"]: race for race in races}
    types = ["f64", "f32"] if len(columns) <= 5 and len({case.split(":")[1] for case in by_case}) > 1 else [""]
    names = dict.fromkeys(re.sub(":f(32|64)", "", case) if types[0] else case for case in by_case)

    def cells(name: str, type_: str) -> Iterable[str]:
        race = by_case.get(name.replace(":", f":{type_}:", 1) if type_ else name)
        return (column(race) if race else "-" for column in columns.values())
    print_table(["case", *(f"{type_} {heading}".strip() for type_ in types for heading in columns)],
                [[f"`{name}`", *(cell for type_ in types for cell in cells(name, type_))] for name in names])


def print_page(machine: str, classes: Classes, against: str | None) -> None:
    transforms = {name: races for name, races in classes.items() if name not in DETAILS}
    others = {name: races for name, races in classes.items() if name in DETAILS and name not in STUDIES}
    print(f"## Transforms on {machine}\n")
    print_classes(transforms | {"all": sum(transforms.values(), [])}, against)
    print("\n## Other kernels\n")
    print_classes(others, against)
    for name in filter(classes.__contains__, DETAILS):
        print(f"\n## {name}\n")
        print_cases(classes[name], DETAILS[name])
        if name in STUDIES:
            print()
            print_classes({name: classes[name]}, STUDIES[name])


def draw(path: str, machine: str, classes: Classes, against: str | None) -> None:
    """A row for each class: a dot for each case, and a bar from 1 to the geometric mean."""
    import matplotlib
    matplotlib.use("svg")
    from matplotlib import pyplot, ticker

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fftc",
                                "text.parse_math": False})
    scored = {name: list(ratios(races, against).values()) for name, races in classes.items()}
    scored = {name: speeds for name, speeds in scored.items() if speeds}
    picture, axes = pyplot.subplots(figsize=(8, 1.3 + 0.4 * len(scored)), layout="constrained")
    for row, speeds in enumerate(scored.values()):
        mean = geometric_mean(speeds)
        axes.barh(row, mean - 1, left=1, height=0.6, color="#9ecae1" if mean >= 1 else "#fdae6b")
        axes.scatter(speeds, [row] * len(speeds), s=12, color="#08306b", alpha=0.55, linewidths=0)
        axes.text(1.01, row, f"{mean:.2f}×", transform=axes.get_yaxis_transform(), va="center")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.use_sticky_edges = False
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_locator(ticker.LogLocator(base=2, subs=(1, 1.5)))
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axes.set_yticks(range(len(scored)), list(scored))
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("dots: single cases; bars: geometric means; right of 1, fftc is faster")
    axes.set_title(f"Speed of fftc over {against or 'the fastest peer in each case'}\n{machine}")
    picture.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("json", nargs="+")
    parser.add_argument("--svg", metavar="FILE", help="draw the chart")
    parser.add_argument("--against", metavar="PEER", help="score against one peer, not the fastest")
    parser.add_argument("--cases", action="store_true", help="a row for each case, not each class")
    parser.add_argument("--page", action="store_true", help="every table of the benchmark page")
    arguments = parser.parse_args()
    machine, classes = load(arguments.json)
    against, races = arguments.against, sum(classes.values(), [])
    peers = peers_of(races)
    if not peers or against not in (None, *peers):
        sys.exit(f"no such peer in these runs; they have: {', '.join(peers) or 'none'}")
    board = {name: races for name, races in classes.items() if name not in STUDIES}
    if arguments.page:
        print_page(machine, classes, against)
    elif arguments.cases:
        print_cases(races, TIME | speeds_against(against, *peers) | {"error, ε": figure("error")} | PLANNING
                    | {"plan, kB": figure("plan_bytes", scale=1e-3)} | SHARE)
    else:
        print_classes(board | {"all": sum(board.values(), [])}, against)
    if arguments.svg:
        draw(arguments.svg, machine, board, against)


if __name__ == "__main__":
    main()
