"""Run one notebook from top to bottom, and stop at the first cell that fails."""

import argparse
import base64
import io
import os
import re
import sys
import traceback
import warnings
from pathlib import Path

import nbformat
from execnb.shell import CaptureShell
from PIL import Image

from notebooks import PACKAGE, directives, read


class StrictShell(CaptureShell):
    """Keeps the errors that IPython only prints, such as one from drawing a figure or from `_repr_html_`."""

    printed_error: BaseException | None = None

    def showtraceback(self, *args: object, **kwargs: object) -> None:
        self.printed_error = sys.exception()


def small_png(encoded: str) -> str:
    """A figure with a palette of 128 colours, which takes about a third of the space."""
    image = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    image = image.quantize(128, method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    buffer = io.BytesIO()
    image.save(buffer, "PNG", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()


def cleaned(output: dict) -> nbformat.NotebookNode:
    """An output as it is saved: no execution count, and small figures."""
    if "execution_count" in output:
        output["execution_count"] = None
    if "image/png" in output.get("data", {}):
        output["data"]["image/png"] = small_png(output["data"]["image/png"])
    return nbformat.from_dict(output)


def run(path: Path, *, slow: bool, save: bool) -> bool:
    notebook = read(path)
    os.chdir(path.parent)
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    shell = StrictShell(path, mpl_format="png")
    warnings.simplefilter("error", RuntimeWarning)
    warnings.filterwarnings("error", category=DeprecationWarning, module=rf"{PACKAGE}|__main__")

    for number, cell in enumerate(notebook.cells, start=1):
        options = directives(cell)
        if cell.cell_type != "code" or options.get("eval") == "false":
            continue
        if "slow" in options and not slow:
            print("skipped: a slow cell, which `make test-all` runs")
            continue
        outputs = shell.run(cell.source)
        printed = "".join(line for output in outputs for line in output.get("text", []))
        if error := shell.exc or shell.printed_error:
            print(f"{path.name}, cell {number}:\n{cell.source}\n\n{printed}")
            traceback.print_exception(error, file=sys.stdout)
            return False
        for reason in re.findall(r"^[Ss]kipped: (.*)", printed, re.MULTILINE):
            print("skipped:", reason)
        if save:
            cell.update(outputs=[cleaned(output) for output in outputs], execution_count=None, metadata={})

    if save:
        notebook.metadata = {
            "kernelspec": {"display_name": "python3", "language": "python", "name": "python3"}
        }
        nbformat.write(notebook, path)
    print("finished", path.name)
    return True


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    parser.add_argument("--slow", action="store_true", help="also run the cells marked `#| slow`")
    parser.add_argument("--save", action="store_true", help="save the outputs if every cell passes")
    arguments = parser.parse_args()
    if not arguments.notebook.is_file():
        parser.error(f"{arguments.notebook} does not exist")
    sys.exit(not run(arguments.notebook.resolve(), slow=arguments.slow, save=arguments.save))
