"""The public structs keep the sizes and offsets that each release gave them, and constants their values.

usage: layouts.py [--record INCLUDE_FOLDER RELEASE_FOLDER]
"""

import re
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDES = '#include <fftc.h>\n#include <fftc/fit.h>\n#include <stdio.h>\n#define FIELD(s, f) sizeof(((s *)0)->f)\n'

# The library fills these and hands out pointers to them, so they may grow at the end.
GROWING = {"fftc_plan_info", "fftc_candidate", "fftc_stream_info", "fftc_design"}


def values_of(expressions, include):
    lines = "".join(f'printf("%lld\\n", (long long)({each}));\n' for each in expressions)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "values"
        source = f"{INCLUDES}int main(void) {{\n{lines}}}\n"
        subprocess.run(["cc", "-xc", "-", f"-I{include}", "-o", program], input=source, text=True, check=True)
        return subprocess.run([program], capture_output=True, text=True, check=True).stdout.split()


def record(include, release):
    """One line for each struct or enum, with its parts' numbers."""
    text = re.sub(r"/\*.*?\*/", "", "".join(p.read_text() for p in sorted(include.rglob("*.h"))), flags=re.DOTALL)
    lines = []
    for kind, body, name in re.findall(r"(struct|enum) \{([^}]*)\} *(\w*);", text):
        if kind == "enum":
            parts = re.findall(r"\bFFTC_\w+", body)
            shown = [f"{part}={value}" for part, value in zip(parts, values_of(parts, include), strict=True)]
            lines.append(" ".join(["enum", *shown]))
            continue
        declarators = re.sub(r"\(\*(\w+)\)\([^)]*\)", r" \1", body)
        fields = [f for f in re.findall(r"(\w+)(?:\[[^,;]*\])?[,;]", declarators) if f != "reserved"]
        numbers = values_of(expressions_of(name, fields), include)
        shown = [f"{field}={at}+{size}" for field, at, size in zip(fields, numbers[1::2], numbers[2::2], strict=True)]
        lines.append(" ".join([f"{name}={numbers[0]}", *shown]))
    (release / "layouts.txt").write_text("\n".join(lines) + "\n")


def expressions_of(name, fields):
    return [f"sizeof({name})", *(f"{query}({name}, {field})" for field in fields for query in ("offsetof", "FIELD"))]


class Layouts(unittest.TestCase):
    @unittest.skipUnless(struct.calcsize("P") == 8, "the layouts are recorded for 64-bit pointers")
    def test_each_releases_layouts_hold(self):
        expressions, expected = [], []
        for path in HERE.glob("*/layouts.txt"):
            for line in path.read_text().splitlines():
                names, numbers = re.findall(r"(\w+)=", line), re.findall(r"[=+](-?\d+)", line)
                found = names if line.startswith("enum") else expressions_of(names[0], names[1:])
                if names[0] in GROWING:
                    found[0], numbers[0] = f"{found[0]} >= {numbers[0]}", "1"
                expressions += found
                expected += numbers
        self.assertIn("offsetof(fftc_options, progress)", expressions)
        got = values_of(expressions, HERE.parent.parent / "include")
        self.assertEqual(dict(zip(expressions, got, strict=True)), dict(zip(expressions, expected, strict=True)))


if "--record" in sys.argv:
    record(Path(sys.argv[2]), Path(sys.argv[3]))
else:
    unittest.main()
