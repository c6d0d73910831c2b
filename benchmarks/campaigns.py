"""Real campaigns: mostly gaps, in red noise, or at drifting times."""

import os
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from timing import BARE_FFT, FOLDER, THREADS, Figures, Process, command, pair, timed

import uldm_nyquist as un

DAY, CLOCK_BAND = 86_400, (1e-5, 0.45)
LOMB_SCARGLE = """
import sys, pathlib, numpy as np, nifty_ls
rows = np.vstack([np.loadtxt(path) for path in sorted(pathlib.Path(sys.argv[1]).iterdir())])
days, values = rows[np.isfinite(rows[:, 1])].T
times, low, high = (days - days.min()) * 86_400, *map(float, sys.argv[2:])
count = int(4 * times.max() * (high - low))
print(nifty_ls.lombscargle(times, values, fmin=low, fmax=high, Nf=count, nthreads=2).power.argmax())
"""


def red_noise(count: int, seed: int = 0) -> Any:
    white, steps = np.random.default_rng(seed).normal(size=(2, count))
    return white + 0.03 * steps.cumsum()


@cache
def gapped_file(slots: int) -> Path:
    """The paper's noise at 3 Hz for seven hours a day, and NaN for the rest."""
    path, rng = FOLDER / f"gapped{slots}.npy", np.random.default_rng(0)
    values = np.lib.format.open_memmap(path, "w+", float, (slots,))
    for first in range(0, slots, 3 * DAY):
        day = values[first : first + 3 * DAY]
        day[:] = np.nan
        day[: 21 * 3600] = rng.normal(0, (2e-10 * 3) ** 0.5, len(day[: 21 * 3600]))
    values.flush()
    return path


def beside_bare_fft(path: Path, repeats: int = 3) -> Figures:
    jobs = {name: command(name, path, "--detector paper --fs 3 --band 2 22") for name in ("search", "limit")}
    bare = Process(sys.executable, "-c", BARE_FFT, path, 2_500_000, "gaps")
    *ours, peer = timed(*jobs.values(), bare, repeats=repeats, warm_up=repeats > 1)
    return {
        name: pair(seconds, peer) | {"megabytes": job.megabytes}
        for (name, job), seconds in zip(jobs.items(), ours, strict=True)
    }


def gapped() -> Figures:
    return beside_bare_fft(gapped_file(10**8))


def clock_folder() -> Path:
    if not (folder := Path(os.environ.get("ULDM_NYQUIST_DATA", ""), "bacon_yb_sr")).is_dir():
        raise FileNotFoundError("ULDM_NYQUIST_DATA does not name a folder with bacon_yb_sr in it")
    return folder.resolve()


def clocks() -> Figures:
    import nifty_ls  # noqa: F401

    ours = command(
        "search", clock_folder(), "--detector flat --time-unit day --band {} {}".format(*CLOCK_BAND)
    )
    return pair(*timed(ours, Process(sys.executable, "-c", LOMB_SCARGLE, clock_folder(), *CLOCK_BAND)))


def drifting_job() -> tuple[Callable[[], Any], Any, Any, Any]:
    """A search of 12 hours a day with 2% of the shots lost; its times, its values, and its bins."""
    times = un.shot_times(0.3, 7e6, drift=0.018, seed=0)
    kept = np.flatnonzero((times % DAY < DAY / 2) & (np.random.default_rng(1).random(len(times)) > 0.02))[
        : 10**6
    ]
    times, values = times[kept], red_noise(len(times))[kept]
    search = partial(un.search, un.Series(values, 0.3, times=times), "flat", (8, 9.5), threads=THREADS)
    return search, times, values, np.arange(8, 9.5, 1 / np.ptp(times))


def nifty() -> Figures:
    import nifty_ls

    search, times, values, grid = drifting_job()
    options = {"fmin": grid[0], "fmax": grid[-1], "Nf": len(grid), "nthreads": THREADS}
    return pair(*timed(search, lambda: nifty_ls.lombscargle(times, values, **options)))


def astropy() -> Figures:
    from astropy.timeseries import LombScargle

    search, times, values, grid = drifting_job()
    search()
    peer = partial(LombScargle(times, values).power, grid, method="fast", assume_regular_frequency=True)
    return pair(*timed(search, peer, repeats=1, warm_up=False))


def repeats() -> Figures:
    """What one more toy or trial adds, from runs with few and with many of them."""
    data, found = (un.read(clock_folder(), time_unit="day"), "flat", CLOCK_BAND), {}
    for threads in (THREADS, 1):
        search, validate = (partial(call, *data, threads=threads) for call in (un.search, un.validate))
        (one,), more = timed(search, repeats=2), 4 * threads
        toys = timed(*(partial(search, toys=1 + threads + n) for n in (0, more)), repeats=1, warm_up=False)
        trials = timed(*(partial(validate, trials=threads + n) for n in (0, more)), repeats=1, warm_up=False)
        for name, (few, many) in {"toy": toys, "trial": trials}.items():
            found[f"{name}, {threads}"] = pair((many - few) / more, one)
    return found


def csv() -> Figures:
    import pandas as pd
    import pyarrow as pa
    from pyarrow.csv import write_csv

    path, rows = FOLDER / "rows.csv", 10_000_000
    values = np.random.default_rng(0).normal(size=rows)
    write_csv(pa.table({"time": np.arange(rows) * 0.5, "phase": values}), path)
    return pair(*timed(lambda: un.read(path), lambda: pd.read_csv(path)))


BENCHMARKS = [gapped, clocks, nifty, astropy, repeats, csv]
