"""Holds the source tree to its own rules: layers, public headers and annotations."""

import graphlib
import re
import subprocess
import unittest

from manual import ROOT

FAMILIES = re.findall(r"\w+", re.findall(r"families = \[(.*)\]", (ROOT / "meson.build").read_text())[0])

# Each folder may use those before it in its row. A folder that is not named goes with its parent.
LAYERS = {
    "codegen": ["base", "ir", "lower", "targets", "", "stream", "loaders"],
    "kernels": FAMILIES,
    "cli": ["base", "files", "plots", "command", "designs", "kernels", "verbs", ""],
}
LIBRARY = ("runtime", "codegen", "design", "planner", "kernels")


def allowed_uses():
    """Each folder in the table of docs/architecture.md, with the other folders it may use."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`\w+/`[^|]*)\|[^|]*\|([^|]*)\|$", page, re.MULTILINE)
    return {folder: re.findall(r"\w+", uses) for names, uses in rows for folder in re.findall(r"\w+", names)}


def sources(*folders):
    return sorted(p.relative_to(ROOT) for f in folders for p in (ROOT / f).rglob("*") if p.suffix in (".c", ".h", ".lua"))


def text_of(source):
    return (ROOT / source).read_text(encoding="utf-8")


def uses_of(source):
    """The project's files that a file includes or requires."""
    if source.suffix == ".lua":
        names = [name.replace(".", "/") + ".lua" for name in re.findall(r'require\("([\w.]+)"\)', text_of(source))]
    else:
        names = re.findall(r'^\s*#\s*include ["<](.*)[">]', text_of(source), re.MULTILINE)
    for name in names:
        places = [ROOT / folder / name for folder in (source.parent, source.parts[0], "include", "")]
        found = [place.resolve().relative_to(ROOT) for place in places if place.is_file()]
        yield from found[:1]


def layer_of(source):
    return LAYERS[source.parts[0]].index(source.parts[1] if len(source.parts) > 2 else "")


def cycle_among(edges):
    try:
        graphlib.TopologicalSorter(edges).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


class Structure(unittest.TestCase):
    def test_folders_use_only_what_the_table_allows(self):
        table = allowed_uses()
        self.assertLessEqual({*LIBRARY, "cli", "compat"}, set(table))
        for folder, uses in (table | {"include": []}).items():
            for source in sources(folder):
                with self.subTest(source):
                    self.assertEqual({used.parts[0] for used in uses_of(source)} - {folder, "include", *uses}, set())

    def test_subfolders_use_only_the_layers_below(self):
        for source in sources(*LAYERS):
            for used in uses_of(source):
                if used.parts[0] == source.parts[0]:
                    with self.subTest(f"{source} uses {used}"):
                        self.assertLessEqual(layer_of(used), layer_of(source))

    def test_no_headers_or_folders_use_each_other(self):
        everything = sources(*LIBRARY, "cli", "compat", "include")
        self.assertIsNone(cycle_among({p: list(uses_of(p)) for p in everything if p.suffix == ".h"}))
        folders = {}
        for source in sources("cli", "codegen", "kernels"):
            folders.setdefault(source.parts[:-1][:2], set()).update(
                used.parts[:-1][:2] for used in uses_of(source) if used.parts[:-1][:2] != source.parts[:-1][:2]
            )
        self.assertIsNone(cycle_among(folders))

    def test_kernels_leave_loading_and_instruction_sets_to_others(self):
        for source in sources("kernels"):
            with self.subTest(source):
                self.assertNotRegex(" ".join(map(str, uses_of(source))), r"codegen/(loaders|targets/\w+)/")

    def test_only_a_targets_record_knows_which_it_is(self):
        for source in sources(*LIBRARY):
            with self.subTest(source):
                self.assertNotRegex(text_of(source), r"isa\s*[=!~]=\s*(?!FFTC_ISA_NATIVE)[F\"]")

    def test_the_operating_system_is_called_from_one_place(self):
        posix = r"#include <(sys/\w+|unistd|fcntl|dlfcn|pthread|signal|spawn|time|cpuid)\.h>"
        for source in sources(*LIBRARY):
            if source.parts[:2] != ("runtime", "os"):
                with self.subTest(source):
                    self.assertNotRegex(text_of(source), posix)

    def test_each_public_header_compiles_alone_as_c99_and_cpp(self):
        headers = sorted((ROOT / "include").rglob("*.h"))
        self.assertIn(ROOT / "include/fftc.h", headers)
        for compiler in ("cc -x c -std=c99", "c++ -x c++ -std=c++11"):
            words = f"{compiler} -fsyntax-only -pedantic -Wall -Wextra -Werror".split()
            subprocess.run([*words, *headers], check=True)

    def test_named_lua_functions_annotate_their_parameters(self):
        definition = re.compile(r"((?:^ *--.*\n)*)^ *(?:local )?function ([\w.:]+)\((.*?)\)", re.MULTILINE)
        found = [
            (source, *function)
            for folder in ("planner", "kernels", "bench")
            for source in (ROOT / folder).rglob("*.lua")
            for function in definition.findall(source.read_text(encoding="utf-8"))
        ]
        self.assertTrue(found)
        for source, comment, name, parameters in found:
            with self.subTest(f"{source}: {name}"):
                if "---@type" not in comment:
                    self.assertEqual(re.findall(r"---@param ([\w.]+)", comment), re.findall(r"[\w.]+", parameters))


unittest.main()
