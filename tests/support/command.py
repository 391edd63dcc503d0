"""Runs the fftc command that the first argument names. Importing this enters an empty folder."""

import json
import os
import shlex
import subprocess
import sys
import tempfile

import numpy as np

COMMAND = os.path.abspath(sys.argv.pop(1))

scratch = tempfile.TemporaryDirectory()
os.chdir(scratch.name)
os.environ["XDG_CACHE_HOME"] = scratch.name


def outcome(words, status=0):
    done = subprocess.run([COMMAND, *shlex.split(words)], capture_output=True, text=True, check=False)
    assert status in (None, done.returncode), (words, done.returncode, done.stderr)
    return done


def fftc(words, status=0):
    """What the command prints: its message, if it is meant to fail or, with None, may."""
    done = outcome(words, status)
    return done.stdout if status == 0 else done.stderr


def run(words, array, status=0):
    """What `fftc run` makes of an array, or its message."""
    np.save("in.npy", array)
    message = fftc(f"run {words} --no-wisdom -i in.npy -o out.npy", status)
    return message if status else np.load("out.npy")


def assert_close(result, expected, limit, what):
    """The same shape and kind of number, and a relative L2 error under the limit."""
    assert result.shape == expected.shape, (what, result.shape, expected.shape)
    assert np.iscomplexobj(result) == np.iscomplexobj(expected), what
    error = np.linalg.norm(result - expected) / np.linalg.norm(expected)
    assert error < limit, (what, error)


def check_verbs(kernel):
    """gen, plan and bench each take the kernel, and bench finds it accurate."""
    fftc(f"gen {kernel} --effort estimate --name made")
    subprocess.run("cc -std=c99 -Wall -Wextra -Werror -fsyntax-only made.c".split(), check=True)
    assert "fftc-plan" in fftc(f"plan {kernel} --effort estimate")
    report = json.loads(fftc(f"bench {kernel} --effort estimate --json"))["results"][0]
    assert report["samples_per_second"] > 0
    assert report["error"] < 1e-14, (kernel, report["error"])
