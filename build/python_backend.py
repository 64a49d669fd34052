"""Builds the Python package for pip, as PEP 517 and PEP 660 ask.

A wheel is a zip of the package, its JavaScript and a few small text files. Writing it here means
that an install downloads no build tool, and that package.json alone gives the version.
"""

import base64
import hashlib
import io
import json
import shutil
import subprocess
import tarfile
import zipfile
from pathlib import Path

MANIFEST = json.loads(Path("package.json").read_text(encoding="utf-8"))
STEM = f"exact_mdp-{MANIFEST['version']}"
PACKAGE = Path("src/python/exact_mdp")
WORKER = Path("dist/python/worker.cjs")
# The launcher and its bundle. The bytecode beside them serves one platform, and a wheel serves all.
COMMAND = [Path("dist/exact-mdp.cjs"), Path("dist/command.cjs")]
BUNDLED_LICENCES = Path("dist/exact-mdp.licenses.txt")
MANUAL = Path("docs/python.md")


def _build_javascript():
    """Builds it if it is missing, or older than its source. An sdist has no such source."""
    patterns = ["src/**/*.ts", "src/**/*.lean", "build/*.ts", "package-lock.json"]
    sources = [path for pattern in patterns for path in Path().glob(pattern)]
    if WORKER.exists() and all(each.stat().st_mtime <= WORKER.stat().st_mtime for each in sources):
        return
    npm = shutil.which("npm")
    if npm is None:
        raise SystemExit(
            "Building exact_mdp from its source needs Node.js 20 or newer, with npm on the PATH. "
            "Install it from nodejs.org, or with: conda install -c conda-forge nodejs"
        )
    if not Path("node_modules/.bin").exists():
        subprocess.run([npm, "ci", "--include=dev", "--ignore-scripts", "--no-audit"], check=True)
    subprocess.run([npm, "run", "build"], check=True)


def _package_files():
    return sorted([*PACKAGE.glob("*.py"), PACKAGE / "py.typed"])


def _metadata():
    fields = {
        "Metadata-Version": "2.1",
        "Name": MANIFEST["name"],
        "Version": MANIFEST["version"],
        "Summary": MANIFEST["description"],
        "Keywords": ",".join(MANIFEST["keywords"]),
        "License": MANIFEST["license"],
        "Requires-Python": ">=3.10",
        "Requires-External": f"nodejs ({MANIFEST['engines']['node']})",
        "Description-Content-Type": "text/markdown",
    }
    head = "".join(f"{name}: {value}\n" for name, value in fields.items())
    return f"{head}\n".encode() + MANUAL.read_bytes()


def _write_wheel(folder, files):
    info = f"{STEM}.dist-info"
    files |= {
        f"{info}/LICENSE": Path("LICENSE").read_bytes(),
        f"{info}/{BUNDLED_LICENCES.name}": BUNDLED_LICENCES.read_bytes(),
        f"{info}/entry_points.txt": b"[console_scripts]\nexact-mdp = exact_mdp.__main__:main\n",
        f"{info}/METADATA": _metadata(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = ""
    for path, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{STEM}-py3-none-any.whl"
    with zipfile.ZipFile(Path(folder, name), "w") as wheel:
        for path, data in files.items():
            # With ZipInfo's fixed date, the same source gives the same wheel.
            member = zipfile.ZipInfo(path)
            member.external_attr = 0o100644 << 16
            wheel.writestr(member, data, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    _build_javascript()
    paths = [*_package_files(), WORKER, *COMMAND]
    files = {f"exact_mdp/{path.name}": path.read_bytes() for path in paths}
    return _write_wheel(wheel_directory, files)


def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    _build_javascript()
    return _write_wheel(wheel_directory, {"exact_mdp.pth": bytes(PACKAGE.parent.resolve())})


def build_sdist(sdist_directory, config_settings=None):
    """It carries the built JavaScript, so that installing it needs no npm."""
    _build_javascript()
    name = f"{STEM}.tar.gz"
    for_building = ["pyproject.toml", "package.json", "LICENSE", "build/python_backend.py", MANUAL]
    with tarfile.open(Path(sdist_directory, name), "w:gz") as sdist:
        for path in map(
            Path, [*for_building, *_package_files(), WORKER, *COMMAND, BUNDLED_LICENCES]
        ):
            sdist.add(path, f"{STEM}/{path.as_posix()}")
        metadata = _metadata()
        member = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        member.size = len(metadata)
        sdist.addfile(member, io.BytesIO(metadata))
    return name
