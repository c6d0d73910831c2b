"""What the scripts in this folder know about the project's notebooks."""

import re
from collections.abc import Callable
from pathlib import Path

import nbformat
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
NBS = ROOT / "nbs"
PACKAGE = "uldm_nyquist"

_DIRECTIVE = re.compile(r"^#\| *([\w-]+):? *(.*)\n?", re.MULTILINE)
_CODE_OR_LINK = re.compile(
    r"(?P<verbatim>(`+).+?\2|\$\$.+?\$\$|\$[^$\n]+\$)"
    r"""|(?P<opening>\]\(|\b(?:src|href)=")(?![a-z]+:|/)(?P<path>[^\s)"#]+)""",
    re.DOTALL,
)


def all_notebooks() -> list[Path]:
    """Every notebook, in reading order. Like nbdev, this leaves out names that start with `.` or `_`."""
    paths = sorted(NBS.rglob("*.ipynb"))
    return [path for path in paths if not any(part[0] in "._" for part in path.relative_to(NBS).parts)]


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def directives(cell: NotebookNode) -> dict[str, str]:
    """A cell's `#| name` and `#| name: value` lines."""
    return {name: value.strip() for name, value in _DIRECTIVE.findall(cell.source)}


def body(cell: NotebookNode) -> str:
    """A cell's source without its directives."""
    return _DIRECTIVE.sub("", cell.source).strip("\n")


def is_exported(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and bool({"export", "exporti", "exports"} & directives(cell).keys())


def is_shown(cell: NotebookNode) -> bool:
    """Whether a cell belongs in the README or on the site."""
    options = directives(cell)
    return bool(body(cell)) and "hide" not in options and options.get("include") != "false"


def rewrite_links(markdown: str, rewrite: Callable[[str], str]) -> str:
    """Apply `rewrite` to the path of every relative link and image, outside code and equations."""
    return _CODE_OR_LINK.sub(
        lambda match: match["verbatim"] or match["opening"] + rewrite(match["path"]), markdown
    )
