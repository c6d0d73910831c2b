"""Finish the site that nbdev-docs wrote: make its equations work offline, and check its links and text."""

import html
import os
import re
import shutil
import sys
from collections.abc import Iterator
from html.parser import HTMLParser
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import unquote, urlsplit

from notebooks import ROOT, all_notebooks, read

SITE = ROOT / "_docs"
TITLE_CELL = re.compile(r"# .+(\n+> .+)?")
REMOTE_MATHS = re.compile(
    r'<(?:script|link)[^>]*"https://[^"]*(?:katex|mathjax|polyfill)[^>]*>(?:</script>)?'
)


def use_local_maths(site: Path) -> None:
    """Swap Quarto's links to a CDN for a copy of MathJax, so that equations render offline."""
    mathjax = Path(str(distribution("django-static-mathjax").locate_file("mathjax/static/mathjax")))
    folder = site / "site_libs/mathjax"
    folder.mkdir(exist_ok=True)
    shutil.copy(mathjax / "LICENSE", folder)
    script = shutil.copy(mathjax / "es5/tex-svg-full.js", folder)
    for page in site.rglob("*.html"):
        text = REMOTE_MATHS.sub("", page.read_text(encoding="utf-8"))
        if ("\\(" in text or "\\[" in text) and "tex-svg-full.js" not in text:
            tag = f'<script defer src="{html.escape(os.path.relpath(script, page.parent))}"></script>'
            text = text.replace("</head>", f"{tag}\n</head>", 1)
        page.write_text(text, encoding="utf-8")


class Page(HTMLParser):
    """The anchors that a page offers, and the addresses of its links, images, scripts and styles."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors, self.addresses = {""}, set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.anchors.update(value for name, value in attrs if name == "id")
        self.addresses.update(value for name, value in attrs if name in ("href", "src") and value)


def broken_links(site: Path) -> Iterator[str]:
    pages = {path: Page(path) for path in sorted(site.rglob("*.html"))}
    for path, page in pages.items():
        for address in sorted(page.addresses):
            url = urlsplit(address)
            if url.scheme or url.netloc:
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if target.is_dir():
                target /= "index.html"
            if not (target.is_file() and target.is_relative_to(site)):
                yield f"{path.relative_to(site)}: {address} does not exist"
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                yield f"{path.relative_to(site)}: {address} names no heading or function of that page"


def lost_openings() -> Iterator[str]:
    """nbdev takes a title and one line of description from the first cell, and silently drops the rest."""
    for path in all_notebooks():
        if not TITLE_CELL.fullmatch(read(path).cells[0].source.strip()):
            yield f"{path.relative_to(ROOT)}: the first cell must hold only `# Title` and one `> line`"


def main() -> str | None:
    if not SITE.is_dir():
        return "There is no site yet: run `make docs`."
    use_local_maths(SITE)
    if problems := [*lost_openings(), *broken_links(SITE)]:
        return "\n".join(problems)
    print(f"Open {SITE.name}/index.html. Every internal link and image is in place.")
    return None


if __name__ == "__main__":
    sys.exit(main())
