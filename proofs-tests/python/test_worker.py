"""The life of the Node process: threads, forks, crashes, interrupts and a missing Node."""

import os
import shutil
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from exact_mdp import InputError, solve
from support import EXACT, MODEL, python, solve_slowly, wait_until_ended, worker_pid


def test_one_worker_serves_many_calls_and_outlives_bad_input():
    pid = worker_pid()
    with pytest.raises(InputError):
        solve({})
    assert worker_pid() == pid


def test_each_thread_gets_its_own_answer():
    def value(reward):
        return solve({"P": [[[1]]], "R": [[reward]], "discount": 0.5}).values[0]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(value, range(100))) == list(range(0, 200, 2))


def test_a_worker_that_was_killed_while_idle_is_replaced_in_silence():
    os.kill(worker_pid(), signal.SIGKILL)
    assert solve(MODEL).values == EXACT


def test_a_worker_that_is_killed_at_work_fails_that_call_alone():
    threading.Timer(1, os.kill, [worker_pid(), signal.SIGKILL]).start()
    with pytest.raises(RuntimeError, match="ended by signal 9"):
        solve_slowly()
    assert solve(MODEL).values == EXACT


def test_an_interrupt_ends_the_work_and_the_next_call_gets_its_own_answer():
    pid, main = worker_pid(), threading.get_ident()
    # A process that a shell starts in the background has SIGINT ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1, signal.pthread_kill, [main, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solve_slowly()
    signal.signal(signal.SIGINT, handler)
    wait_until_ended(pid)
    assert solve(MODEL).values == EXACT


@pytest.mark.parametrize("work", ["time.sleep(60)", "solve_slowly()"])
def test_the_worker_ends_when_its_parent_is_killed(work):
    with python(f"print(worker_pid(), flush=True); {work}") as parent:
        pid = int(parent.stdout.readline())
        time.sleep(1)
        parent.kill()
    wait_until_ended(pid)


def test_an_ordinary_exit_leaves_no_worker_and_no_warning():
    output = python("print(worker_pid())", "-X", "dev").communicate()[0]
    wait_until_ended(int(output))


def test_a_daemon_thread_in_a_call_ends_in_silence():
    # The handler that is registered first runs last, and gives the thread time to complain.
    code = """if True:
        import atexit, threading
        atexit.unregister(exact_mdp._worker._stop_all)
        atexit.register(time.sleep, 0.5)
        atexit.register(exact_mdp._worker._stop_all)
        worker_pid()
        threading.Thread(target=solve_slowly, daemon=True).start()
        time.sleep(1)
    """
    assert python(code).communicate(timeout=60)[0] == ""


def test_a_forked_child_has_its_own_worker_even_if_a_thread_was_in_a_call():
    code = """if True:
        import os, threading, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        pid = worker_pid()
        if os.fork() == 0:
            print(worker_pid() != pid, flush=True)
            sys.exit()
        os.wait()
        print(worker_pid() == pid, flush=True)
        threading.Thread(target=solve_slowly, daemon=True).start()
        time.sleep(1)
        if os.fork() == 0:
            print(exact_mdp.solve(MODEL).values == EXACT, flush=True)
            sys.exit()
        os.wait()
    """
    assert python(code, "-X", "dev").communicate(timeout=60)[0] == "True\nTrue\nTrue\n"


def test_a_worker_that_has_grown_large_is_replaced_after_its_answer(tmp_path):
    # The script also prints a line, as some that NODE_OPTIONS loads do.
    script = tmp_path / "large.cjs"
    script.write_text('process.memoryUsage.rss = () => 2 ** 30; console.log("loaded");')
    env = {**os.environ, "NODE_OPTIONS": f"--require {script}"}
    assert python("print(worker_pid() != worker_pid())", env=env).communicate()[0] == "True\n"


def test_the_worker_behind_a_launcher_ends_too(tmp_path):
    node = tmp_path / "node"
    node.write_text(
        f'#!/bin/sh\nexec 3<&0\n{shutil.which("node")} "$@" <&3 &\necho $! >pid\nwait\n'
    )
    node.chmod(0o755)
    code = "print(worker_pid(), flush=True); solve_slowly()"
    with python(code, env={**os.environ, "PATH": str(tmp_path)}, cwd=tmp_path) as parent:
        int(parent.stdout.readline())
        time.sleep(1)
        parent.kill()
    wait_until_ended(int((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "there is no program named node"),
        ("echo v18.19.0", "node is v18.19.0. Install"),
        ("echo no version is chosen >&2", "does not run: no version is chosen"),
    ],
)
def test_a_missing_or_old_node_is_explained(tmp_path, script, message):
    if script:
        (tmp_path / "node").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "node").chmod(0o755)
    run = python("exact_mdp.solve(MODEL)", env={**os.environ, "PATH": str(tmp_path)})
    last = run.communicate()[0].splitlines()[-1]
    assert last.startswith("RuntimeError: exact_mdp needs Node.js 20 or newer") and message in last
