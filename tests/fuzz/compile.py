"""Runs the compiler command in argv, less the headers and libtcc among the library's sources."""

import subprocess
import sys
from pathlib import Path


def is_needed(word: str) -> bool:
    path = Path(word)
    return path.suffix != ".h" and not path.name.startswith("libtcc")


command = [word for word in sys.argv[1:] if is_needed(word)]
absent = Path(__file__).parents[2] / "codegen" / "loaders" / "libtcc_absent.c"
sys.exit(subprocess.run([*command, absent], check=False).returncode)
