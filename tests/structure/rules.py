"""Holds the source tree to its own rules: layers, public headers and annotations."""

import re
import subprocess
import unittest

from manual import ROOT


def allowed_uses():
    """Each folder in the table of docs/architecture.md, with the other folders it may use."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`\w+/`[^|]*)\|[^|]*\|([^|]*)\|$", page, re.MULTILINE)
    return {folder: re.findall(r"\w+", uses) for names, uses in rows for folder in re.findall(r"\w+", names)}


def included_folders(source):
    """The top-level folders that a file's includes reach, from its own folder or from the root."""
    for name in re.findall(r'^\s*#\s*include ["<](.*)[">]', source.read_text(encoding="utf-8"), re.MULTILINE):
        beside = (source.parent / name).resolve()
        path = beside if beside.exists() and beside.is_relative_to(ROOT) else ROOT / name
        folder = path.relative_to(ROOT).parts[0]
        if folder != "fftc" and (ROOT / folder).is_dir():
            yield folder


class Structure(unittest.TestCase):
    def test_folders_use_only_what_the_table_allows(self):
        table = allowed_uses()
        self.assertLessEqual({"runtime", "codegen", "design", "planner", "cli", "compat"}, set(table))
        for folder, uses in (table | {"include": []}).items():
            for source in (ROOT / folder).rglob("*.[ch]"):
                with self.subTest(source):
                    self.assertEqual(set(included_folders(source)) - {folder, "include", *uses}, set())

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
