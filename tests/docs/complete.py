"""Holds the manual to the source: it lists the whole C interface and every word of a plan."""

import json
import re
import unittest
from pathlib import Path

from command import fftc
from manual import FENCE, ROOT


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def sections(page, marks):
    """The text under each heading of one level, by the heading's first `code`."""
    found = re.findall(rf"^{marks} [^`\n]*`(.*?)`(.*?)(?=^#{{1,{len(marks)}}} |\Z)", page, re.MULTILINE | re.DOTALL)
    return dict(found)


def first_cells(text):
    """The code in the first column of each table."""
    return {code for cell in re.findall(r"^\| (`.*?) \|", text, re.MULTILINE) for code in re.findall("`(.*?)`", cell)}


class Interface(unittest.TestCase):
    def setUp(self):
        self.maxDiff = None
        self.page = read("docs/c-interface.md")
        self.headers = {
            f"fftc/{path.name}": " ".join(re.sub(r"/\*.*?\*/", "", read(path), flags=re.DOTALL).split())
            for path in ROOT.glob("include/fftc/*.h")
        }

    def test_each_header_has_its_functions_types_and_constants(self):
        documented = sections(self.page, "##")
        self.assertEqual(set(documented), set(self.headers))
        everywhere = " ".join(self.headers.values())
        self.assertEqual(set(re.findall(r"\b(?:fftc|FFTC)_\w+", self.page)) - set(re.findall(r"\w+", everywhere)), set())
        for name, header in self.headers.items():
            with self.subTest(name):
                functions = set(re.findall(r"FFTC_API (\w[^;#]*\));", header))
                self.assertEqual({code for code in first_cells(documented[name]) if re.search(r"fftc_\w+\(", code)}, functions)
                constants = re.findall(r"#define (FFTC_\w+) [\d(]", header)
                values = re.findall(r"FFTC_\w+", " ".join(re.findall(r"enum \{.*?\}", header)))
                types = re.findall(r"(?:\}|typedef void|typedef struct \w+) (fftc_\w+)", header)
                self.assertEqual({*constants, *values, *types} - set(re.findall(r"\w+", documented[name])), set())

    def test_each_struct_has_its_fields(self):
        documented = sections(self.page, "###")
        structs = re.findall(r"typedef struct \{(.*?)\} (\w+);", " ".join(self.headers.values()))
        self.assertEqual(set(documented), {name for _, name in structs})
        for body, name in structs:
            with self.subTest(name):
                fields = {field.strip() for field in body.split(";")[:-1] if "reserved[" not in field}
                self.assertEqual(first_cells(documented[name]), fields)


# Between them, these print every rule that the patterns below may not find in the source.
KERNELS = [
    *(f"{kind} 64" for kind in "dct1 dct2 dct3 dct4 dst1 dst2 dst3 dst4 hartley halfcomplex".split()),
    *(f"fft 60 --algorithm {name}" for name in "pfa split-radix chirp-z winograd".split()),
    *(f"fir --taps taps.txt --latency 999 --algorithm {name}" for name in "direct banded overlap-save overlap-add partitioned".split()),
    *(f"iir --sections sections.txt {options}" for options in ("", "--channels 16")),
    *(f"bins 256 --bins 3,5 --algorithm {name}" for name in "goertzel pruned full".split()),
    *"fft 17,fft 257,fft 4096x256,fft 1048576 --threads 2,fft 16 --batch 64,rfft 179,rfft 1024,halfcomplex 64 --inverse".split(","),
    *"resample --from 44100 --to 48001,channelizer 2,bank --kind haar,czt 100,bins 8 --length 4096,sliding 64".split(","),
    *"stft,istft,periodogram 500,correlogram 300,fourier-resample 100 --points 150".split(","),
]

RULE_IN_SOURCE = re.compile(
    r"""(?: expect_rule\( [^;"]*                # a check in C
          | ->rule,\s
          | _RULE \s=\s \{ [^;"]*               # a record
          | \{ (?="[\w-]+",\slower_)            # a row of a table
          | (?:single_rule|leaf)\(              # an offer in Lua
          | \bname\s=\s (?="[\w-]+",\s+(?:---|expand))
        ) "([\w-]+)" """,
    re.VERBOSE,
)
OPTION_IN_SOURCE = re.compile(r'plan_(?:flag|number|choice)\([^;"]*"([\w-]+)"(?:,\s+"([^"]*)"\))?')


def printed_nodes():
    """The rule and the options of each node in the command's plans."""
    Path("taps.txt").write_text("1\n" * 40)
    Path("sections.txt").write_text("1 2 1 1 -0.5 0.25\n")
    for kernel in KERNELS:
        for target in ("portable", "avx2", "avx512 --type f32"):
            report = fftc(f"plan {kernel} --isa {target} --route none --effort estimate --no-wisdom --json")
            yield from re.findall(r"\(([\w-]+) \d+([^()]*)", json.loads(report)["plan"])[1:]


class Plans(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        page = read("docs/rules.md")
        cls.rules = {code[1:].split()[0] for code in first_cells(page) if code.startswith("(")}
        cls.options = {
            (rule, name): values.split(r"\|")
            for options, rules in re.findall(r"^\| (`[\w-]+=.*?) \| (.*?) \|", page, re.MULTILINE)
            for name, values in re.findall("`(.*?)=(.*?)`", options)
            for rule in re.findall("`(.*?)`", rules)
        }
        files = [path for folder in ("kernels", "codegen", "planner") for path in (ROOT / folder).rglob("*.*")]
        cls.source = "".join(read(path) for path in files if path.suffix in (".c", ".h", ".lua"))
        cls.printed = set(printed_nodes())

    # Equality also fails when the source changes so that the patterns no longer find something.
    def test_the_rules_are_those_of_the_source_and_of_printed_plans(self):
        self.assertEqual(self.rules, {*RULE_IN_SOURCE.findall(self.source), *(rule for rule, _ in self.printed)})

    def test_the_options_and_their_choices_are_those_of_the_source(self):
        found = OPTION_IN_SOURCE.findall(self.source)
        self.assertEqual({name for _, name in self.options}, {name for name, _ in found})
        for name, choices in found:
            if choices:
                self.assertIn(choices.split(), [values for (_, each), values in self.options.items() if each == name])

    def test_each_printed_option_is_explained_for_its_rule(self):
        printed = {(rule, name) for rule, options in self.printed for name in re.findall(r"(\S+)=", options)}
        self.assertTrue(printed)
        self.assertEqual(printed - set(self.options), set())


class Links(unittest.TestCase):
    def test_each_link_leads_to_a_file_and_a_heading(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", read(page)):
                with self.subTest(f"{page.name}: {file}#{anchor}"):
                    target = page.parent / (file or page.name)
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = [match[4].lower() for match in FENCE.finditer(read(target)) if match[4]]
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings])


unittest.main()
