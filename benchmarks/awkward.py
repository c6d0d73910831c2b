"""Awkward data: loud tones, many sittings or files, several channels, and a first run."""

import sys
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from campaigns import CLOCK_BAND, DAY, LOMB_SCARGLE, beside_bare_fft, red_noise
from scipy.signal import lfilter
from timing import FOLDER, THREADS, Figures, Process, command, pair, timed

import uldm_nyquist as un

START = 1.7e9
search = partial(un.search, threads=THREADS)


def three_tones(times: Any) -> Any:
    return sum(
        size * np.cos(2 * np.pi * tone * times) for tone, size in [(0.0312, 1), (0.0877, 0.5), (0.1139, 2)]
    )


@cache
def troubled_file(slots: int) -> Path:
    """Seven hours a day at 3 Hz, with a random walk, a resonance 30 times the floor and three loud tones."""
    path, rng = FOLDER / f"troubled{slots}.npy", np.random.default_rng(0)
    values, pole = np.lib.format.open_memmap(path, "w+", float, (slots,)), np.exp(2j * np.pi * 0.21 - 0.002)
    for first in range(0, slots, 3 * DAY):
        day = values[first : first + 3 * DAY]
        day[:] = np.nan
        white, steps, kicks = rng.normal(size=(3, count := min(len(day), 21 * 3600)))
        ringing = lfilter([0.02], [1, -2 * pole.real, abs(pole) ** 2], kicks)
        tones = three_tones(10 * (first + np.arange(count)) / 3)
        day[:count] = (2e-10 * 3) ** 0.5 * (white + 0.01 * steps.cumsum() + ringing + tones)
    values.flush()
    return path


def troubled() -> Figures:
    return beside_bare_fft(troubled_file(10**8), repeats=1)


@cache
def short_sittings() -> Path:
    """Three weeks of a clock ratio with a servo, in 70 sittings that are each unlocked half of the time."""
    (folder := FOLDER / "sittings").mkdir()
    rng = np.random.default_rng(0)
    for start in np.linspace(0, 21 * DAY, 70) + rng.uniform(0, 9000, 70):
        count = int(rng.integers(2000, 7000))
        values = rng.uniform(0.5, 2) * 1e-16 * lfilter([1], [1, -1.3, 0.352], rng.normal(size=count))
        values[np.searchsorted(rng.exponential(60, count).cumsum(), np.arange(count)) % 2 == 1] = np.nan
        days = 60_700 + (start + 1.057 * np.arange(count)) / DAY
        with (folder / f"{int(start // DAY):02}.txt").open("a") as file:
            np.savetxt(file, np.column_stack([days, values]), ("%.6f", "%.6e"))
    return folder


def sittings() -> Figures:
    import nifty_ls  # noqa: F401

    ours = command(
        "search", short_sittings(), "--detector flat --time-unit day --band {} {}".format(*CLOCK_BAND)
    )
    return pair(*timed(ours, Process(sys.executable, "-c", LOMB_SCARGLE, short_sittings(), *CLOCK_BAND)))


def campaign(days: int = 30, apart: int = 1, rows: int = 10_000, step: float = 4.0) -> Any:
    """The times of so many sittings of so many `rows`, which are so many days `apart`."""
    return np.add.outer(apart * DAY * np.arange(days), step * np.arange(rows)).ravel()


def series(times: Any, values: Any) -> un.Series:
    return un.read((START + times, values))


def over_draws(cases: Callable[[int], dict[str, tuple[Any, Any]]]) -> Figures:
    """Mean times over five draws of the noise, since a chance peak costs a search some extra work."""
    seconds = defaultdict(list)
    for seed in range(5):
        for name, jobs in cases(seed).items():
            seconds[name].append(timed(*jobs, repeats=2))
    return {
        name: pair(*np.mean(rows, axis=0).tolist()) | {"each_draw": [round(a / b, 2) for a, b in rows]}
        for name, rows in seconds.items()
    }


def loud_cases(seed: int) -> dict[str, tuple[Any, Any]]:
    """Searches of 300,000 samples in red noise, with something loud and without it."""
    times = campaign()
    noise, band = red_noise(len(times), seed), (1e-3, 0.12)
    broad = un.simulate_series("flat", 8.06, 1.0, 0.25, times=times, noise=un.WhiteNoise(0), seed=seed).values
    cases = {"three tones": (three_tones(times), band), "a broad line": (broad, (8.001, 8.12))}
    return {
        name: tuple(partial(search, series(times, values), "flat", band) for values in (noise + added, noise))
        for name, (added, band) in cases.items()
    }


def loud() -> Figures:
    return over_draws(loud_cases)


@cache
def daily_files() -> tuple[Path, Path]:
    """A folder of 600 files of 1,000 rows, and the same rows in one file."""
    (folder := FOLDER / "daily").mkdir()
    table = np.column_stack([START + (times := campaign(600, rows=1000)), red_noise(len(times))])
    write = partial(np.savetxt, fmt="%.10g", delimiter=",", header="time,phase", comments="")
    for day, rows in enumerate(np.split(table, 600)):
        write(folder / f"{day:03}.csv", rows)
    write(FOLDER / "whole.csv", table)
    return folder, FOLDER / "whole.csv"


def files() -> Figures:
    return pair(
        *timed(
            *(command("search", one, "--detector flat --band 1e-3 0.05") for one in daily_files()), repeats=2
        )
    )


def channel_cases(seed: int) -> dict[str, tuple[Any, Any]]:
    times, band, rng = campaign(), (1e-3, 0.12), np.random.default_rng([1, seed])
    shared = red_noise(len(times), seed)
    runs = [series(times, shared + rng.normal(size=len(times))) for _ in range(4)]
    one, pointing = partial(search, runs[0], "flat", band), {"site": (52, -1), "axis": (30, 20)}
    return {
        "four channels": (partial(search, runs, "flat", band, gain=[1, -1, 0.5, 2]), one),
        "vector": (partial(one, field="vector", **pointing), one),
        "gradient": (partial(one, field="gradient", **pointing), one),
    }


def channels() -> Figures:
    return over_draws(channel_cases)


def tenfold() -> Figures:
    """The search of a campaign, and of one that is ten times as large in one way."""

    def job(times: Any) -> Any:
        return partial(search, series(times, red_noise(len(times))), "flat", (1e-3, 0.12))

    usual = job(campaign(100, rows=2000))
    larger = {
        "samples": campaign(100, rows=20_000),
        "sittings": campaign(1000, rows=2000),
        "span": campaign(100, 10, rows=2000),
    }
    return {name: pair(*timed(job(times), usual, repeats=1)) for name, times in larger.items()}


def first_run() -> Figures:
    """A search of a small campaign with nothing compiled yet, and the next."""
    np.savetxt(
        path := FOLDER / "small.csv",
        np.column_stack([times := campaign(6, rows=1000), red_noise(len(times))]),
    )
    job = command("search", path, "--detector flat --band 1e-3 0.1")
    job.environment["NUMBA_CACHE_DIR"] = str(FOLDER / "compiled")
    return pair(*timed(job, job, repeats=1, warm_up=False))


def dask() -> Figures:
    """Two workers of one thread each, beside one thread in this process."""
    from distributed import Client

    times, found = campaign(), {}
    data = un.Series(red_noise(len(times)), 0.25, times + np.random.default_rng(0).uniform(0, 1, len(times)))
    small = series(times[:30_000], red_noise(30_000))
    jobs = {
        "a wide band": partial(un.search, data, "flat", (1, 6), threads=1),
        "toys": partial(un.search, small, "flat", (1e-3, 0.12), toys=100, threads=1),
    }
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as client:
        un.search(small, "flat", (1, 1.1), toys=4, client=client)  # the workers load what they need
        for name, job in jobs.items():
            found[name] = pair(*timed(partial(job, client=client), job, repeats=1, warm_up=False))
    return found


BENCHMARKS = [troubled, sittings, loud, files, channels, tenfold, first_run, dask]
