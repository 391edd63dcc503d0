"""Plans in hosts that hold a Lua of their own, and checks that no other name can be captured.

usage: other_luas.py BUILD_FOLDER
"""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from manual import ROOT

BUILD = Path(sys.argv[1])
SHARED = [BUILD / "libfftc.so", BUILD / "compat/libfftw3.so.3", BUILD / "compat/libfftw3f.so.3"]

HOST = """#include <lauxlib.h>
#include <stdio.h>
#ifdef DROPIN
#include <fftw3.h>
#else
#include <fftc.h>
#endif
int main(void) {
    static double data[2 * 60] = {0, 0, 1};
    lua_State *lua = luaL_newstate();
#ifdef DROPIN
    fftw_execute(fftw_plan_dft_1d(60, (void *)data, (void *)data, FFTW_FORWARD, FFTW_MEASURE));
#else
    fftc_plan *plan;
    if (fftc_plan_transform(&plan, &(fftc_transform_spec){.length = 60}, NULL)) return 1;
    fftc_execute(plan, data, data);
#endif
    if (luaL_dostring(lua, "return 6 * 7")) return 1;
    printf("%.3f %d", data[2 * 10], (int)lua_tointeger(lua, -1));
}
"""

SCRIPT = """local ffi = require("ffi")
ffi.cdef("void *fftw_plan_dft_1d(int, void *, void *, int, unsigned); void fftw_execute(void *);")
local fftw, data = ffi.load(arg[1]), ffi.new("double[120]", { 0, 0, 1 })
fftw.fftw_execute(fftw.fftw_plan_dft_1d(60, data, data, -1, 0))
io.write(("%.3f"):format(data[20]))
"""


def output(*command, text=None):
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


class OtherLuas(unittest.TestCase):
    def run_hosts(self, package, *linking):
        if subprocess.run(["pkg-config", package], check=False).returncode:
            self.skipTest(f"{package} is not installed")
        flags = output("pkg-config", "--cflags", package).split()
        flags += [f"-I{ROOT}/include", f"-I{ROOT}/compat/include", f"-Wl,-rpath,{BUILD}:{BUILD}/compat"]
        for ours in ([SHARED[0]], [BUILD / "libfftc.a"], [SHARED[1], "-DDROPIN"]):
            with self.subTest(ours), tempfile.TemporaryDirectory() as folder:
                host = Path(folder) / "host"
                output("cc", "-xc", "-", "-xnone", *flags, *linking, *ours, "-lm", "-o", host, text=HOST)
                self.assertEqual(output(host), "0.500 42")

    def test_a_host_linked_with_luajit(self):
        self.run_hosts("luajit", "-lluajit-5.1")

    def test_a_host_that_exports_its_own_lua_5_3(self):
        self.run_hosts("lua5.3", "-rdynamic", "-Wl,--whole-archive,-l:liblua5.3.a,--no-whole-archive")

    @unittest.skipUnless(shutil.which("luajit"), "luajit is not installed")
    def test_luajit_loads_the_drop_in(self):
        self.assertEqual(output("luajit", "-", SHARED[1], text=SCRIPT), "0.500")

    def test_the_libraries_import_from_the_c_library_alone(self):
        imported = set()
        for library in SHARED:
            for kind, name in map(str.split, output("nm", "-Du", library).splitlines()):
                if kind == "U":
                    self.assertIn("@GLIBC_", name, library)
                imported.add(name.partition("@")[0])
        archive = set(output("nm", "-u", "--format=just-symbols", BUILD / "libfftc.a").split())
        linked_statically = {name for name in archive if name.startswith("_")} | {"pthread_atfork"}
        self.assertEqual(archive - imported - linked_statically, set())


unittest.main(argv=[sys.argv[0], "--verbose"])
