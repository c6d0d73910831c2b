"""What the scripts in this folder know about the project's notebooks."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
NBS = ROOT / "nbs"
PACKAGE = "uldm_nyquist"

_DIRECTIVE = re.compile(r"^#\| *([\w-]+):? *(.*)\n?", re.MULTILINE)


def all_notebooks() -> list[Path]:
    """Every notebook, in reading order. Like nbdev, this leaves out names that start with `.` or `_`."""
    paths = sorted(NBS.rglob("*.ipynb"))
    return [path for path in paths if not any(part[0] in "._" for part in path.relative_to(NBS).parts)]


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def directives(cell: NotebookNode) -> dict[str, str]:
    """A cell's `#| name` and `#| name: value` lines."""
    return {name: value.strip() for name, value in _DIRECTIVE.findall(cell.source)}
