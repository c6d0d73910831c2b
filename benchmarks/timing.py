"""What the benchmarks share: a clock, a scale for memory, and a temporary folder."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

THREADS, REPEATS = 2, 3
PROGRAM = str(Path(sys.executable).with_name("uldm-nyquist"))
_FOLDER = tempfile.TemporaryDirectory()
FOLDER = Path(_FOLDER.name)
Figures = dict[str, Any]
# One stack to a thread: `workers=2` on a few long rows leaves a core idle, and would flatter us.
BARE_FFT = """
import sys, numpy as np
from concurrent.futures import ThreadPoolExecutor
from scipy import fft
values, length, gaps = np.load(sys.argv[1], mmap_mode="r"), int(sys.argv[2]), "gaps" in sys.argv
def summed(stacks):
    power = np.zeros(length + 2)
    for stack in stacks:
        parts = fft.rfft(np.where(np.isnan(stack), 0.0, stack) if gaps else stack).view(float)
        power += np.square(parts, out=parts)
    return power[::2] + power[1::2]
with ThreadPoolExecutor(2) as pool:
    total = sum(pool.map(summed, values.reshape(2, -1, length)))
"""


def timed(*jobs: Callable[[], Any], repeats: int = REPEATS, warm_up: bool = True) -> list[float]:
    """The median seconds of each job, run in turn."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(repeats + warm_up):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [median(taken[warm_up:]) for taken in times]


def pair(ours: float, peer: float) -> Figures:
    return {"ours_s": ours, "peer_s": peer, "ratio": ours / peer}


class Process:
    """A job that runs these `arguments` and keeps its peak memory, mapped files included. Linux only."""

    def __init__(self, *arguments: Any, **environment: str) -> None:
        self.arguments, self.megabytes = list(map(str, arguments)), 0.0
        self.environment = (
            os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | environment
        )  # as after `pip install`

    def __call__(self) -> None:
        with tempfile.TemporaryFile("w+") as log:
            child = subprocess.Popen(self.arguments, stdout=log, stderr=log, env=self.environment, cwd=FOLDER)
            while child.poll() is None:
                status = Path(f"/proc/{child.pid}/status").read_text().splitlines()
                peaks = [int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM")]
                self.megabytes = max([self.megabytes, *peaks])
                time.sleep(0.005)
            if child.returncode:
                log.seek(0)
                raise RuntimeError(f"{' '.join(self.arguments)} failed: {log.read()}")


def command(name: str, data: Path, settings: str) -> Process:
    return Process(PROGRAM, name, data, *settings.split(), "--threads", THREADS, "--json")
