"""The exact-mdp command, as `python -m exact_mdp` and as the script that pip installs."""

import os
import subprocess
import sys

from ._worker import find_node, find_script

# The command's exit code for work that could not be done, as opposed to a verdict or bad input.
UNDECIDED = 3


def main() -> int:
    try:
        command = [find_node(), str(find_script("exact-mdp.cjs")), *sys.argv[1:]]
    except RuntimeError as error:
        print(f"exact-mdp: {error}", file=sys.stderr)
        return UNDECIDED
    if sys.platform == "win32":
        return subprocess.run(command).returncode
    # Node takes this process's place, with its streams, its signals and its exit code.
    os.execv(command[0], command)


if __name__ == "__main__":
    sys.exit(main())
