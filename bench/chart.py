#!/usr/bin/python3
"""Merges the scoreboard's JSON files into a Markdown table and, on request, an SVG chart.

    bench/chart.py pow2.json real.json --svg docs/scoreboard.svg

Where a case is in several files, the last one counts.
"""
import argparse
import json
import sys
from statistics import geometric_mean, median

JSON_VERSION = 1


def load(paths):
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
    classes = {}
    for (name, case), race in races.items():
        if not race["contenders"] or race["contenders"][0]["seconds"] is None:
            sys.exit(f"fftc failed on {case}, so its class has no score")
        classes.setdefault(name, []).append(race)
    return machines.pop(), classes


def fastest(race, peer=None):
    """The fastest right contender of one peer, or of all; None if there is none."""
    rivals = [entry for entry in race["contenders"]
              if entry["seconds"] and entry["library"] != "fftc" and peer in (None, entry["library"])]
    return min(rivals, key=lambda entry: entry["seconds"], default=None)


def ratios(races, peer=None, key="seconds"):
    """The peer's figure over fftc's, by case."""
    pairs = ((race, fastest(race, peer)) for race in races)
    return {race["case"]: rival[key] / race["contenders"][0][key]
            for race, rival in pairs if rival and rival[key] and race["contenders"][0][key]}


def mean_text(values, power=1):
    return f"{geometric_mean(values.values()) ** power:.2f}" if values else "-"


def share_of_limit(race):
    return race["limit_seconds"] / race["contenders"][0]["seconds"]


def print_table(heading, rows):
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")


def print_classes(classes, peers, against):
    rows = []
    for name, races in {**classes, "all": sum(classes.values(), [])}.items():
        speeds = ratios(races, against)
        if not speeds:
            continue
        worst = min(speeds, key=speeds.get)
        rows.append([name, len(speeds), f"**{mean_text(speeds)}**",
                     *(mean_text(ratios(races, peer)) for peer in peers),
                     sum(speed < 1 for speed in speeds.values()), f"{speeds[worst]:.2f} `{worst}`",
                     mean_text(ratios(races, "fftw", "error"), -1),
                     f"{median(map(share_of_limit, races)):.0%}"])
    print_table(["class", "cases", f"speed against {against or 'the fastest'}", *peers, "lost",
                 "worst case", "error over FFTW's", "median share of limit"], rows)


def print_cases(classes, peers, against):
    rows = []
    for race in sum(classes.values(), []):
        own = race["contenders"][0]
        rows.append([f"`{race['case']}`", f"{own['seconds'] * 1e6:.4g}",
                     *(mean_text(ratios([race], peer)) for peer in [against, *peers]),
                     f"{own['error']:.2f}", f"{own['planning_seconds'] * 1e3:.3g}",
                     f"{own['plan_bytes'] / 1e3:.0f}", f"{share_of_limit(race):.0%} {race['limit']}"])
    print_table(["case", "fftc, µs", f"speed against {against or 'the fastest'}", *peers,
                 "error, ε", "planning, ms", "plan, kB", "share of limit"], rows)


def draw(path, machine, classes, against):
    """A row for each class: a dot for each case, and a bar from 1 to the geometric mean."""
    import matplotlib
    matplotlib.use("svg")
    from matplotlib import pyplot, ticker

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fftc",
                                "text.parse_math": False})
    scored = {name: list(ratios(races, against).values()) for name, races in classes.items()}
    scored = {name: speeds for name, speeds in scored.items() if speeds}
    figure, axes = pyplot.subplots(figsize=(8, 1.3 + 0.4 * len(scored)), layout="constrained")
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
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("json", nargs="+")
    parser.add_argument("--svg", metavar="FILE", help="draw the chart")
    parser.add_argument("--against", metavar="PEER", help="score against one peer, not the fastest")
    parser.add_argument("--cases", action="store_true", help="a row for each case, not each class")
    arguments = parser.parse_args()
    machine, classes = load(arguments.json)
    peers = list(dict.fromkeys(entry["library"] for races in classes.values() for race in races
                               for entry in race["contenders"] if entry["library"] != "fftc"))
    if not peers or arguments.against not in (None, *peers):
        sys.exit(f"no such peer in these runs; they have: {', '.join(peers) or 'none'}")
    (print_cases if arguments.cases else print_classes)(classes, peers, arguments.against)
    if arguments.svg:
        draw(arguments.svg, machine, classes, arguments.against)


if __name__ == "__main__":
    main()
