"""Checks what the scoreboard and its chart report. No speed is asserted.

usage: scoreboard.py SCOREBOARD CHART_SCRIPT
"""
import importlib.util
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

SCOREBOARD, CHART = (Path(path).resolve() for path in sys.argv[1:3])
QUICK = ["--effort", "estimate", "--rounds", "1"]


class Scoreboard(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_program(self, *command, status=0):
        done = subprocess.run(command, cwd=self.folder, text=True, capture_output=True, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout if status == 0 else done.stderr

    def races(self, *arguments, name="out.json"):
        self.run_program(SCOREBOARD, *QUICK, "--json", name, *arguments)
        return json.loads((self.folder / name).read_text())["races"]

    def test_every_library_is_right_on_every_kind_of_case(self):
        races = self.races("c2c:2^4:inplace:misaligned", "r2c:6x10", "c2r:9*3", "r2c:16:inplace", "dct2:12")
        self.assertEqual(len(races), 10)
        for race in races:
            self.assertEqual([entry["library"] for entry in race["contenders"][:2]], ["fftc", "fftw"])
            for entry in race["contenders"]:
                self.assertTrue(entry["seconds"] > 0 and 0 < entry["error"] < 5, (race["case"], entry))

    def test_one_run_fills_the_pages_tables(self):
        def cases(name, *texts):
            races = self.races(*(["--study", name] if name in ("planning", "routes", "threads") else []), *texts)
            return [race | {"class": name} for race in races]
        asked = {"pow2": ["c2c:16"], "planning": ["c2c:f64:16"], "routes": ["c2c:f64:16"], "threads": ["c2c:f64:16"],
                 "fir": ["fir:64"], "resample": ["resample:f32:2/1"], "stft": ["stft:f32:64"], "welch": ["welch:f64:64:mean"],
                 "channelizer": ["channelizer:f32:8/4:synthesis"], "tree": ["tree:f32:haar:2:full"]}
        if "scipy" in self.run_program(SCOREBOARD, "--help"):
            asked |= {"iir": ["iir:2*3", "iir:f32:2*3:planar"], "zoom": ["zoom:f64:50/20"], "remez": ["remez:f64:31:0.1,0.2"]}
        races = [race for name, texts in asked.items() for race in cases(name, *texts)]
        (self.folder / "all.json").write_text(json.dumps({"version": 1, "cpu": "c", "isa": "i", "races": races}))
        page = self.run_program(sys.executable, CHART, "all.json", "--page")
        for name in list(asked)[1:]:
            self.assertRegex(page, rf"## {name}\n\n\| case .*\n.*\n\| `\S+` \| \d")
        self.assertIn("| all | 2 |", page)

    def test_all_is_the_studies_and_the_board(self):
        listing, board = (self.run_program(SCOREBOARD, "--list", *more) for more in (["--all"], []))
        self.assertEqual({line.split()[0] for line in listing.removesuffix(board).splitlines()}, {"planning", "routes", "threads"})
        self.assertEqual(self.run_program(SCOREBOARD, "--list", "--skip", "2^24").splitlines(),
                         [line for line in board.splitlines() if "2^24" not in line])

    def test_the_cache_keeps_fftws_planning_time(self):
        first, second = (self.races("c2c:f64:24", "--cache", "kept")[0] for _ in range(2))
        self.assertEqual(first["contenders"][1]["planning_seconds"], second["contenders"][1]["planning_seconds"])

    def test_a_class_draws_its_cases_from_the_seed_alone(self):
        def listing(*arguments):
            return self.run_program(SCOREBOARD, "--list", *arguments)
        self.assertIn(listing("--class", "prime", "--seed", "7"), listing("--seed", "7"))
        self.assertNotIn(listing("--class", "prime", "--seed", "8"), listing("--seed", "7"))

    def test_bad_requests_are_named(self):
        for arguments, status, words in [
            (["c2c:0"], 2, "sizes are whole numbers"),
            (["c2c:2^20x2^20"], 2, "at most 2^28"),
            (["c2c:8:sideways"], 2, "':sideways'"),
            (["channelizer:8/9"], 2, "a bank is"),
            (["--all", "c2c:8"], 2, "--all takes no case"),
            (["--class", "pow2,odd"], 2, "no class 'odd'"),
            (["--peer", "fft"], 2, "no peer 'fft'"),
            (["c2c:8", "--algorithm", "rader"], 1, "prime"),
        ]:
            self.assertIn(words, self.run_program(SCOREBOARD, *QUICK, *arguments, status=status))

    def test_the_chart_merges_runs_and_scores_against_the_fastest_peer(self):
        for name, seconds in {"a": (1, 2, 3), "b": (1, 16, 8)}.items():
            entries = [{"library": library, "seconds": time, "error": 1}
                       for library, time in zip(("fftc", "fftw", "mkl"), seconds)]
            race = {"case": name, "class": "pow2", "limit_seconds": 0.5, "contenders": entries}
            run = {"version": 1, "cpu": "<cpu> $1$", "isa": "avx2", "races": [race]}
            (self.folder / name).write_text(json.dumps(run))
        self.assertIn("| pow2 | 2 | **4.00** | 5.66 | 4.90 | 0 | 2.00 `a` |",
                      self.run_program(sys.executable, CHART, "a", "b"))
        if not importlib.util.find_spec("matplotlib"):
            self.skipTest("matplotlib is not installed")
        self.run_program(sys.executable, CHART, "a", "b", "--svg", "chart.svg")
        text = "".join(ElementTree.parse(self.folder / "chart.svg").getroot().itertext())
        self.assertIn("4.00×", text)
        self.assertIn("<cpu> $1$", text)


unittest.main(argv=[sys.argv[0], "--verbose"])
