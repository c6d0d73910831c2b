"""Install the project as a user would, away from the checkout and without developer tools, and run it."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from notebooks import PACKAGE, ROOT

IMPORTS_MANUAL = re.compile(r"^\s*(from|import) .*\bmanual\b|import_module\(.*\bmanual\b", re.MULTILINE)


def traces_of_manual(wheel: Path) -> Iterator[str]:
    """`manual` stays in the checkout, so the wheel may neither hold it nor import it, even in a function."""
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            if name.startswith((f"{PACKAGE}/manual/", f"{PACKAGE}/_site")):
                yield f"the wheel holds {name}"
            elif name.endswith(".py") and IMPORTS_MANUAL.search(archive.read(name).decode()):
                yield f"{name} imports manual, which is not in the wheel"


def check_install(scratch: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*command: str | Path) -> None:
        done = subprocess.run(command, cwd=scratch, env=environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}\nFailed: {' '.join(map(str, command))}")

    # `build` makes the wheel from a source distribution, so this tests both.
    shutil.copytree(
        ROOT, scratch / "source", ignore=shutil.ignore_patterns(".*", "*.egg-info", "_docs", "_proc", "nbs")
    )
    run(sys.executable, "-m", "build", "--outdir", "dist", "source")
    (wheel,) = scratch.glob("dist/*.whl")
    if problems := list(traces_of_manual(wheel)):
        sys.exit("\n".join(problems))
    run(sys.executable, "-m", "venv", "venv")
    python, command = scratch / "venv/bin/python", scratch / "venv/bin/uldm-nyquist"
    install = (python, "-m", "pip", "install", "--no-compile")

    run(*install, wheel)
    sources = [path.relative_to(ROOT).with_suffix("") for path in (ROOT / PACKAGE).rglob("[!_]*.py")]
    sources = [path for path in sources if path.parts[1] != "manual"]
    modules = [f"{PACKAGE}.halo", *(".".join(path.parts) for path in sources)]  # the first is an old address
    run(python, "-c", f"import {', '.join(modules)}")
    run(command, "demo", "--out", "demo")
    print(f"{wheel.name} installs without `manual`, every module imports, and the demo runs.")

    if (ROOT / ".git").exists():
        run(*install, "--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}")
        run(command, "--help")
        print("The last commit installs from git, and its command runs.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check_install(Path(folder))
