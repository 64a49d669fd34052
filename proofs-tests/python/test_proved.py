"""Verdicts that the proved checker confirms."""

import json
import os
import shutil

import pytest

from exact_mdp import InputError, verify
from support import BEST, MODEL, VALUES, command, functions, python


def test_a_certificate_is_the_commands(tmp_path):
    model, claim, ours, its = (tmp_path / name for name in ("m.json", "c.json", "ours", "its"))
    model.write_text(json.dumps(MODEL))
    claim.write_text(json.dumps(VALUES))
    assert verify(MODEL, VALUES, certificate=ours).proved is False
    command("verify", model, claim, "--certificate", its)
    assert ours.read_text() == its.read_text() and "values pass" in ours.read_text()


def test_a_criterion_that_the_checker_lacks_is_refused():
    with pytest.raises(InputError, match="proved=True"):
        verify(MODEL, policy=BEST, horizon=1, proved=True)


def test_without_lean_the_error_says_how_to_get_it(tmp_path):
    (tmp_path / "node").symlink_to(shutil.which("node"))
    folders = dict.fromkeys(("PATH", "HOME", "XDG_CACHE_HOME"), str(tmp_path))
    run = python("exact_mdp.verify(MODEL, VALUES, proved=True)", env=os.environ | folders)
    output = run.communicate()[0]
    assert "LimitError" in output and "micromamba create" in output


@pytest.mark.skipif(not shutil.which("lean"), reason="Lean is not on the PATH")
def test_a_pass_and_a_failure_are_proved():
    model = functions([(0, 1), (1, 0), (0, 0)], ["run", "idle"])
    for action, verdict in (("run", "pass"), ("idle", "fail")):
        result = verify(model, values=VALUES, policy=[action] * 3, proved=True)
        assert (result.verdict, result.proved) == (verdict, True) and "Proved:" in str(result)
