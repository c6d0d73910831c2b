"""Bring the package up to date with nbdev-export, or with --check only list the files that differ.

Run in place, nbdev-export has no way to only check, keeps the module of a notebook that is gone, and
rewrites every file, which discards Numba's cache.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from notebooks import PACKAGE, ROOT, all_notebooks

MODULES = f"{PACKAGE}/**/*.py"


def package_files() -> dict[str, bytes]:
    """What nbdev exports into an empty package, in a temporary copy of the project."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for path in [ROOT / "pyproject.toml", *all_notebooks()]:
            target = copy / path.relative_to(ROOT)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)
        subprocess.run([Path(sys.executable).with_name("nbdev-export")], cwd=copy, check=True)
        return {path.relative_to(copy).as_posix(): path.read_bytes() for path in copy.glob(MODULES)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check

    fresh = package_files()
    saved = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in ROOT.glob(MODULES)}
    stale = sorted(name for name in fresh.keys() | saved.keys() if fresh.get(name) != saved.get(name))
    for name in stale:
        path = ROOT / name
        if check:
            print(f"{name} differs from a fresh export: edit the notebook, then run `make export`")
        elif name in fresh:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(fresh[name])
            print("wrote", name)
        else:
            path.unlink()
            print("removed", name)
    return int(check and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
