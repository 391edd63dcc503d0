#!/usr/bin/env python3
"""Counts the AArch64 instructions that one call executes under qemu-user, and models their cycles.

The counts are not times. They are what `qemu-aarch64 -singlestep -d exec,nochain` logs for a call,
found sooner from the log of whole blocks. docs/benchmarks.md describes the method.
"""

import argparse
import functools
import os
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import IO

CLASSES = {
    "pow2": "c2c:16 c2c:64 c2c:256 c2c:1024 c2c:4096",
    "smooth": "c2c:60 c2c:360 c2c:1000",
    "prime": "c2c:31 c2c:97 c2c:1009",
    "real": "r2c:256 r2c:1000 c2r:1024",
    "multi": "c2c:32x32 r2c:48x40",
    "batch": "c2c:8*64 c2c:60*20",
    "dct": "dct2:256 dct2:1000",
    "fir": "fir:32 fir:100",
}
CORES = ["neoverse-n1", "neoverse-v2", "cortex-a55"]
LLVM = "19"  # the first in Debian 12 with the Neoverse cores' own models
MOST_MODELLED = 9000  # instructions; llvm-mca is slow on a longer call
ALIGNMENT = 16  # bytes of padding, at most, between two sections

PLANNER = re.compile(r"libfftc-internals\.a\.p/(?!runtime_)|-private\.o|libgcc\.a\((add|sub|mul|div|extend|trunc|eq|le|ge)[sdt]f")
BLOCK = re.compile(rb"^IN:.*\n(0x([0-9a-f]+):.*\n(?:0x.*\n)*)", re.MULTILINE)
WORD = re.compile(rb":  ([0-9a-f]{8}) ")
EXECUTED = re.compile(rb"^Trace [^/]*/0*([0-9a-f]+)/", re.MULTILINE)
MARK = re.compile(rb"^Trace .* (count_from|count_to)\n", re.MULTILINE)

Call = list[bytes]  # the blocks of instructions that it executes
Results = dict[str, dict[str, Call]]  # by case and contender


def length(call: Call) -> int:
    return sum(map(len, call)) // 4


def paragraphs(log: IO[bytes]) -> Iterator[bytes]:
    """The log in large pieces, none of which ends within the listing of a block."""
    rest = b""
    while piece := log.read(1 << 22):
        whole, found, rest = (rest + piece).rpartition(b"\nTrace")
        yield whole + b"\n"
        rest = found[1:] + rest
    yield rest


@functools.cache
def machine_code(listing: bytes) -> bytes:
    return b"".join(int(word, 16).to_bytes(4, "little") for word in WORD.findall(listing))


def calls_in(log: IO[bytes]) -> Iterator[Call]:
    """The instructions executed between each two marks."""
    blocks: dict[bytes, bytes] = {}
    call: Call | None = None
    for piece in paragraphs(log):
        for part in MARK.split(piece) if b" count_" in piece else [piece]:
            if part == b"count_from":
                call = []
            elif part == b"count_to":
                yield call or []
                call = None
            else:
                blocks.update((start.lstrip(b"0"), listing) for listing, start in BLOCK.findall(part))
                if call is not None:
                    call += (machine_code(blocks[start]) for start in EXECUTED.findall(part))


def logged_ranges(build: Path) -> str:
    """All code but the planner's, whose log would take minutes. No call can reach that from runtime/."""
    sections = re.findall(r"^ \.text\S*\s+0x(\w+) +0x(\w+) (.*)", (build / "bench/instructions/calls.map").read_text(), re.MULTILINE)
    ranges, start = [], 0
    for address, size in sorted((int(at, 16), int(size, 16)) for at, size, file in sections if PLANNER.search(file)):
        if address > start + ALIGNMENT:
            ranges.append(f"{start:#x}..{address - 1:#x}")
        start = address + size
    return ",".join([*ranges, f"{start:#x}..{2**63:#x}"])


def run_calls(build: Path, contenders: str, cases: list[str], shows_plans: bool) -> Results:
    qemu = ["qemu-aarch64", "-cpu", "neoverse-n1", "-L", str(build / "sysroot")]
    program = [str(build / "bench/instructions/calls"), str(build / "fftw-plans")]
    environment = os.environ | {"FFTC_CC": str(build / "tests/foreign/cc")}
    if "fftw" in contenders:  # it searches once, unlogged, and keeps its plans
        subprocess.run([*qemu, *program, "fftw", *cases], stdout=subprocess.DEVNULL, check=True)
    with tempfile.TemporaryFile("w+") as names:
        logged = [*qemu, "-d", "in_asm,exec,nochain", "-dfilter", logged_ranges(build), *program, contenders, *cases]
        with subprocess.Popen(logged, stdout=names, stderr=subprocess.PIPE, env=environment) as guest:
            assert guest.stderr
            calls = list(calls_in(guest.stderr))
        if guest.returncode:
            raise SystemExit(f"{program[0]} failed; run it alone to see why")
        names.seek(0)
        results: Results = {}
        for line, call in zip(names, calls, strict=True):
            case, contender, plan = line.split(" ", 2)
            known = results.setdefault(case, {})
            known[contender] = min(call, known.get(contender, call), key=length)
            if shows_plans and contender == "fftc":
                print(case, length(call), plan, end="")
    return results


def assembly(call: Call) -> list[str]:
    """Without its branches, which a model of straight-line code has no use for."""
    numbers = " ".join(map(str, b"".join(call)))
    command = [f"llvm-mc-{LLVM}", "--disassemble", "-triple=aarch64", "-mattr=+all"]
    listing = subprocess.run(command, input=numbers, capture_output=True, text=True, check=True).stdout
    return [line for line in listing.splitlines() if not re.match(r"\s*(\.|(b|bl|br|blr|ret|[ct]bn?z|adrp?|mrs|msr)\b)", line)]


def cycles(lines: list[str], core: str) -> int:
    command = [f"llvm-mca-{LLVM}", "-mtriple=aarch64", f"-mcpu={core}", "-iterations=1", "-all-views=false", "-summary-view"]
    report = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=True).stdout
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0])


def mean_text(ratios: list[float]) -> str:
    return f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-"


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def print_counts(classes: dict[str, Results]) -> None:
    rows, means = [], []
    for name, results in classes.items():
        compiler, fftw = ([length(calls[rival]) / length(calls["fftc"]) for calls in results.values() if rival in calls]
                          for rival in ("compiler", "fftw"))
        rows.append([name, str(len(results)), mean_text(fftw), mean_text(fftw and [min(fftw)]),
                     mean_text(compiler), mean_text(compiler and [min(compiler)])])
        means += fftw and [statistics.geometric_mean(fftw)]
    print_table(["class", "cases", "FFTW's over ours", "least", "gcc's over ours", "least"],
                [*rows, ["mean of the classes", "", mean_text(means), "", "", ""]])


def print_cycles(results: Results) -> None:
    listings = [{name: assembly(call) for name, call in calls.items()} for case, calls in results.items()
                if ":f32:" in case and length(calls["fftc"]) <= MOST_MODELLED]
    rows = []
    for core in CORES:
        modelled = [{name: cycles(lines, core) for name, lines in each.items()} for each in listings]
        fftw, compiler = ([each[rival] / each["fftc"] for each in modelled if rival in each] for rival in ("fftw", "compiler"))
        rows.append([core, mean_text(fftw), mean_text(compiler), mean_text(compiler and [min(compiler)])])
    print_table([f"model, over {len(listings)} f32 cases", "FFTW's cycles over ours", "gcc's over ours", "least"], rows)


def print_multiply_adds(results: Results) -> None:
    for case, calls in results.items():
        if case.startswith("fir"):
            turns = Counter(calls["fftc"])
            most = turns[max(turns, key=lambda block: turns[block] * len(block))]
            loop = [block for block in turns if turns[block] == most]
            fused = sum(line.split()[0] in ("fmla", "fmls") for line in assembly(loop))
            print(f"{case}: {fused / length(loop):.0%} of the loop's instructions are multiply-adds")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a cross build for AArch64, with bench/instructions/calls")
    parser.add_argument("cases", nargs="*", help="in place of the classes")
    parser.add_argument("--contenders", default="fftc,compiler,fftw")
    parser.add_argument("--cycles", action="store_true", help="model each call with llvm-mca too")
    parser.add_argument("--show-plan", action="store_true")
    asked = parser.parse_args()
    wanted = {"given": asked.cases} if asked.cases else {name: cases.split() for name, cases in CLASSES.items()}
    classes = {name: run_calls(asked.build.resolve(), asked.contenders, cases, asked.show_plan) for name, cases in wanted.items()}
    results = {case: calls for each in classes.values() for case, calls in each.items()}
    print_counts(classes)
    if asked.cycles:
        print_cycles(results)
    print_multiply_adds(results)


if __name__ == "__main__":
    main()
