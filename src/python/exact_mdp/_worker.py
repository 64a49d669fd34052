"""The Node process that does the work. Its own side is src/python/worker.ts."""

import atexit
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from contextlib import suppress
from io import BufferedReader
from pathlib import Path
from typing import IO, Any, cast

from ._errors import InputError, LimitError
from ._message import Chunks

OLDEST_NODE = 20
# The worker writes this byte when it has read a message, and its reply on the rest of that line.
RECEIVED = b"\x1e"
ERRORS = {2: InputError, 3: LimitError}


class Unheard(RuntimeError):
    """The worker had ended before it read the message, so the message was not the cause."""


def find_node() -> str:
    need = f"exact_mdp needs Node.js {OLDEST_NODE} or newer on the PATH"
    mend = "Install it from nodejs.org, or with: conda install -c conda-forge nodejs"
    node = shutil.which("node")
    if node is None:
        raise RuntimeError(f"{need}, and there is no program named node there. {mend}")
    try:
        run = subprocess.run([node, "--version"], stdin=subprocess.DEVNULL, capture_output=True)
        said = (run.stdout + run.stderr).decode(errors="replace").strip()
    except OSError as error:
        said = str(error)
    version = re.search(r"^v(\d+)\.\S*", said, re.MULTILINE)
    if version is None:
        raise RuntimeError(f"{need}, and {node} does not run: {said or 'it prints no version'}")
    if int(version[1]) < OLDEST_NODE:
        raise RuntimeError(f"{need}, and {node} is {version[0]}. {mend}")
    return os.path.abspath(node)


def find_script(built: str) -> Path:
    """A wheel carries the script. In a checkout, it is where the build put it, under dist."""
    package = Path(__file__).resolve().parent
    for script in (package / Path(built).name, package / "../../../dist" / built):
        if script.exists():
            return script
    raise RuntimeError("exact_mdp's JavaScript is not built. In the checkout, run: npm ci")


class Worker:
    """One process. It takes one message at a time, and is of no more use once it is stopped."""

    def __init__(self) -> None:
        with _starting:
            command = [find_node(), str(find_script("python/worker.cjs")), str(os.getpid())]
            self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            # In a session of its own, it does not get a Ctrl-C that is meant for other work.
            self._process = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
            )
            self._input = cast(IO[bytes], self._process.stdin)
            self._output = BufferedReader(cast(Any, self._process.stdout), 1 << 16)
            self.stopped = False
            _workers.add(self)

    def ask(self, chunks: Chunks) -> dict[str, Any]:
        try:
            reply: dict[str, Any] = json.loads(self._exchange(chunks))
        except BaseException:
            # After an interrupt it is still at work, and its reply would be taken for the next one.
            self.stop()
            if _exiting.is_set() and threading.current_thread().daemon:
                # Its worker was ended with the program, so the thread ends without a traceback.
                raise SystemExit from None
            raise
        if reply.get("retire"):
            self.stop()
        if "exit" in reply:
            raise ERRORS.get(reply["exit"], RuntimeError)(reply["error"])
        return reply

    def _exchange(self, chunks: Chunks) -> bytes:
        # If the pipe is broken, the missing reply says so too.
        with suppress(OSError):
            for chunk in chunks:
                rest = memoryview(chunk)
                while rest:
                    rest = rest[self._input.write(rest) :]
        line = b"\n"
        # A script that NODE_OPTIONS loads may print lines of its own.
        while line.endswith(b"\n") and RECEIVED not in line:
            line = self._output.readline()
        if line.endswith(b"\n"):
            return line.partition(RECEIVED)[2]
        raise self._failure(RuntimeError if RECEIVED in line else Unheard)

    def _failure(self, kind: type[RuntimeError]) -> RuntimeError:
        code = self._process.wait()
        self._errors.seek(0)
        said = self._errors.read(4000).decode(errors="replace").strip()
        how = f"by signal {-code}" if code < 0 else f"with exit code {code}"
        return kind(
            f"exact_mdp's Node process was ended {how} before it answered, perhaps for want of "
            f"memory. The next call starts a new one.\n{said}".strip()
        )

    def stop(self) -> None:
        if not self.stopped and self._process.poll() is None:
            # A version manager's node is a launcher, with the real one as its child.
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            self._process.wait()
        self.release()

    def release(self) -> None:
        """Closes this process's ends of the pipes, and leaves the worker alone."""
        self.stopped = True
        for file in (self._input, self._output.raw, self._errors):
            file.close()
        # In a forked child this finds no such child, and so Popen does not warn that it still runs.
        self._process.poll()


_workers: weakref.WeakSet[Worker] = weakref.WeakSet()
_shared: Worker | None = None
_turn = threading.Lock()
# A fork during a start would copy pipes that the child does not yet know it must close.
_starting = threading.RLock()
_exiting = threading.Event()


def ask(chunks: Chunks) -> dict[str, Any]:
    """Sends a message to the worker that all calls share. Threads take turns."""
    global _shared
    with _turn:
        if _shared and not _shared.stopped:
            with suppress(Unheard):
                return _shared.ask(chunks)
        _shared = Worker()
        return _shared.ask(chunks)


def folder() -> str | None:
    """The working folder, unless it has been deleted."""
    with suppress(FileNotFoundError):
        return os.getcwd()
    return None


def _after_fork_in_child() -> None:
    """The workers stay the parent's, and a thread that held a lock does not exist here."""
    global _turn, _starting
    _turn, _starting = threading.Lock(), threading.RLock()
    for worker in list(_workers):
        worker.release()


@atexit.register
def _stop_all() -> None:
    _exiting.set()
    for worker in list(_workers):
        worker.stop()


if sys.platform != "win32":
    os.register_at_fork(
        before=lambda: _starting.acquire(),
        after_in_parent=lambda: _starting.release(),
        after_in_child=_after_fork_in_child,
    )
