"""The command that the package installs."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import exact_mdp
from support import MODEL, command

MODULE = [sys.executable, "-m", "exact_mdp"]
SCRIPT = [Path(sys.executable).with_name("exact-mdp")]
IS_INSTALLED = exact_mdp.__file__.startswith(sys.prefix)


def run(program, *words, **settings):
    return subprocess.run([*program, *words], capture_output=True, encoding="utf-8", **settings)


@pytest.mark.parametrize(
    "program",
    [MODULE, pytest.param(SCRIPT, marks=pytest.mark.skipif(not IS_INSTALLED, reason="no wheel"))],
)
def test_it_is_the_same_command_with_its_streams_and_exit_codes(program, tmp_path):
    model, claim = tmp_path / "model.json", tmp_path / "claim.json"
    model.write_text(json.dumps(MODEL))
    claim.write_text("[0, 0, 0]")
    for code, words in enumerate([["solve", model], ["verify", model, claim], ["solve", claim]]):
        ours, its = run(program, *words), command(*words)
        assert (ours.returncode, ours.stdout, ours.stderr) == (code, its.stdout, its.stderr)
    assert run(program, "verify", model, "-", input="[0, 0, 0]").stdout.startswith("FAIL")
    words = ["audit", "--runs", "1", "--", sys.executable, "-c", "pass"]
    assert run(program, *words).returncode == command(*words).returncode


def test_without_node_it_says_so_and_is_no_verdict(tmp_path):
    result = run(MODULE, "--version", env={**os.environ, "PATH": str(tmp_path)})
    assert result.returncode == 3 and "needs Node.js 20" in result.stderr
    assert "Traceback" not in result.stderr
