"""Check that the notebooks stay small, and that exported code imports only from earlier notebooks."""

import ast
import sys
from collections.abc import Container, Iterator

from notebooks import PACKAGE, all_notebooks, directives, is_exported, read

MAX_MEGABYTES = 10


def imported_modules(source: str, modules: Container[str]) -> Iterator[str]:
    """The package's modules that `source` imports anywhere, with `__init__` for the package itself."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                package, _, rest = (prefix + alias.name).partition(".")
                if package == PACKAGE:
                    module = rest.partition(".")[0]
                    yield module if module in modules or "." in rest else "__init__"


def problems() -> Iterator[str]:
    megabytes = sum(path.stat().st_size for path in all_notebooks()) / 1e6
    if megabytes >= MAX_MEGABYTES:
        yield f"the notebooks take {megabytes:.1f} MB, over the limit of {MAX_MEGABYTES} MB: shrink figures"

    notebooks = {path: read(path).cells for path in all_notebooks()}
    homes = {}
    for path, cells in notebooks.items():
        for module in filter(None, (directives(cell).get("default_exp") for cell in cells)):
            if homes.setdefault(module, path) != path:
                yield f"{homes[module].name} and {path.name} both export {module}"

    for path, cells in notebooks.items():
        source = "\n".join(cell.source for cell in cells if is_exported(cell))
        for module in sorted(set(imported_modules(source, homes))):
            if module not in homes:
                yield f"{path.name} imports {module}, which no notebook exports"
            elif homes[module] >= path:
                yield f"{path.name} imports {module} from {homes[module].name}, which does not come before it"


if __name__ == "__main__":
    sys.exit("\n".join(problems()) or 0)
