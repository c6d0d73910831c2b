"""Install the project as a user would, away from the checkout and without developer tools, and run it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from notebooks import PACKAGE, ROOT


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
    run(sys.executable, "-m", "venv", "venv")
    python, command = scratch / "venv/bin/python", scratch / "venv/bin/uldm-nyquist"
    install = (python, "-m", "pip", "install", "--no-compile")

    run(*install, wheel)
    sources = [path.relative_to(ROOT).with_suffix("") for path in (ROOT / PACKAGE).rglob("[!_]*.py")]
    modules = [f"{PACKAGE}.halo", *(".".join(path.parts) for path in sources)]  # the first is an old address
    run(python, "-c", f"import {', '.join(modules)}")
    run(command, "demo", "--out", "demo")
    print(f"{wheel.name} installs, every module imports, and the demo runs.")

    if (ROOT / ".git").exists():
        run(*install, "--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}")
        run(command, "--help")
        print("The last commit installs from git, and its command runs.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check_install(Path(folder))
