"""Run every notebook and every static check, two at a time, and count the failures and what was skipped."""

import argparse
import contextlib
import faulthandler
import gc
import importlib
import json
import math
import os
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NoReturn

from notebooks import ROOT, all_notebooks

LAST_DURATIONS = Path(sys.prefix) / "check-seconds.json"
ONE_BLAS_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Each notebook would spend seconds on these, so they are imported once, before its process is forked.
LIBRARIES = """run_notebook numpy.testing scipy.fft scipy.special scipy.optimize scipy.integrate scipy.stats
scipy.signal matplotlib.pyplot matplotlib_inline.backend_inline fastcore.test h5py numba"""
CAN_SHARE_IMPORTS = sys.platform == "linux"  # elsewhere, system libraries do not survive a fork


@dataclass(frozen=True)
class Check:
    name: str
    arguments: list[str]  # for Python
    notebook: Path | None = None


def all_checks(slow: bool) -> list[Check]:
    runner = [".ci/run_notebook.py", "--slow"] if slow else [".ci/run_notebook.py"]
    # Without durations from an earlier run, the guides go first: the longest notebooks are among them.
    paths = sorted(all_notebooks(), key=lambda path: "guides" not in path.parts)
    return [
        Check("mypy --strict", ["-m", "mypy", "--strict"]),
        *(Check(str(path.relative_to(ROOT)), [*runner, str(path)], path) for path in paths),
        Check("export is fresh", [".ci/export.py", "--check"]),
        Check("layout: names and sizes", [".ci/check_layout.py"]),
        Check("imports run one way", [str(Path(sys.executable).with_name("lint-imports"))]),
        Check("ruff lint", ["-m", "ruff", "check", "--output-format=concise"]),
        Check("ruff format", ["-m", "ruff", "format", "--check"]),
    ]


def share_imports() -> None:
    for name in LIBRARIES.split():
        importlib.import_module(name)
    sys.modules["numba"].njit(lambda: 0)()  # the compiler sets itself up on first use
    gc.freeze()


def become(check: Check, log: IO[str]) -> NoReturn:
    """Turn this forked process into the `check`."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for stream in (1, 2):
        os.dup2(log.fileno(), stream)
    if not (check.notebook and CAN_SHARE_IMPORTS):
        os.execv(sys.executable, [sys.executable, "-u", "-X", "faulthandler", *check.arguments])
    from run_notebook import run

    faulthandler.enable()
    sys.exit(not run(check.notebook, slow="--slow" in check.arguments, save=False))


def outcomes(
    checks: Sequence[Check], workers: int, timeout: float
) -> Iterator[tuple[Check, float, str, str]]:
    """Each check as it ends, with its seconds, what it printed, and its problem if it has one."""
    waiting, running = list(checks), {}
    while waiting or running:
        while waiting and len(running) < workers:
            # A file and not a pipe, which a server left behind by a failed notebook would hold open.
            check, log = waiting.pop(0), tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115
            if not (pid := os.fork()):
                become(check, log)
            running[pid] = check, log, time.monotonic()
        time.sleep(0.02)
        for pid, (check, log, start) in list(running.items()):
            if late := (seconds := time.monotonic() - start) > timeout:
                os.kill(pid, signal.SIGKILL)
            ended, status = os.waitpid(pid, 0 if late else os.WNOHANG)
            if not ended:
                continue
            with running.pop(pid)[1]:
                log.seek(0)
                output = log.read()
            problem = f"exit status {os.waitstatus_to_exitcode(status)}" if status else ""
            # MultiNest can end the process with status 0, so a notebook must say that it reached its end.
            if not status and check.notebook and f"finished {check.notebook.name}" not in output:
                problem = "the process ended before the last cell"
            yield check, seconds, output, f"stopped after {timeout} s" if late else problem


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="run only the checks whose name contains one of these")
    parser.add_argument("--slow", action="store_true", help="also run the cells marked `#| slow`")
    parser.add_argument("--workers", type=int, default=2, help="how many checks run at once")
    arguments, start = parser.parse_args(), time.monotonic()
    checks = all_checks(arguments.slow)
    if arguments.only:
        checks = [check for check in checks if any(text in check.name for text in arguments.only)]
    if not checks:
        parser.error("no check has such a name")

    os.chdir(ROOT)
    os.environ.update(ONE_BLAS_THREAD, PYTHONPATH=str(ROOT), PYTHONDONTWRITEBYTECODE="")
    sys.path.insert(1, str(ROOT))
    sys.dont_write_bytecode = False
    sys.stdout.reconfigure(line_buffering=True)
    if CAN_SHARE_IMPORTS and any(check.notebook for check in checks):
        share_imports()
    durations = json.loads(LAST_DURATIONS.read_text()) if LAST_DURATIONS.exists() else {}
    checks.sort(key=lambda check: -durations.get(check.name, math.inf))
    failed, skipped = [], Counter()
    for check, seconds, output, problem in outcomes(checks, arguments.workers, 900):
        durations[check.name] = seconds
        skips = [line for line in output.splitlines() if line.startswith("skipped:")]
        skipped.update(skips)
        failed += [check.name] * bool(problem)
        verdict = f"{'FAIL' if problem else 'ok':4} {seconds:6.1f} s  {check.name}"
        print(verdict, *((output + problem).splitlines() if problem else skips), sep="\n    ")
    LAST_DURATIONS.write_text(json.dumps(durations))

    print(f"\nTook {time.monotonic() - start:.0f} s.")
    for line in [
        *(f"{count} {reason}" for reason, count in skipped.items()),
        *(f"FAIL {one}" for one in failed),
    ]:
        print(line)
    print(f"{len(checks) - len(failed)} passed, {len(failed)} failed, {skipped.total()} skipped")
    return int(bool(failed))


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):  # the running checks get it too
        sys.exit(main())
    sys.exit(130)
