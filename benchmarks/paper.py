"""The paper's ideal run: unbroken, even and white. It needs 3 GB of temporary disk space."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import fft
from timing import BARE_FFT, FOLDER, THREADS, Figures, Process, command, pair, timed

import uldm_nyquist as un
from uldm_nyquist.discovery.toys import toy_maxima
from uldm_nyquist.evidence.periodogram.core import Periodogram
from uldm_nyquist.evidence.periodogram.fit import LocalFit
from uldm_nyquist.evidence.periodogram.scan import Scan
from uldm_nyquist.evidence.prepare import prepare
from uldm_nyquist.model.time_domain import series_chunks

RATE, STACK, BAND = 3.0, 3_000_000, (2, 22)


@cache
def paper_file(stacks: int = 100) -> Path:
    """The paper's signal and noise at 3 Hz, in stacks of 1e6 s."""
    path, start = FOLDER / f"paper{stacks}.npy", 0
    values = np.lib.format.open_memmap(path, "w+", float, (stacks * STACK,))
    for chunk in series_chunks("paper", 9.1, 1.4e-9, RATE, stacks * STACK / RATE, seed=0):
        values[start : start + len(chunk)] = chunk
        start += len(chunk)
    values.flush()
    return path


def paper_command(name: str, stacks: int = 100, high: float = BAND[1]) -> Process:
    return command(
        name, paper_file(stacks), f"--detector paper --fs {RATE} --band {BAND[0]} {high} --stacks {stacks}"
    )


def bare_fft() -> Process:
    return Process(sys.executable, "-c", BARE_FFT, paper_file(), STACK)


def paper_runs() -> Any:
    spectrum = un.simulate_spectrum("paper", 9.1, 1.4e-9, RATE, 1e8, stacks=100, seed=0)
    return prepare(spectrum, "paper", BAND).evidence.runs


def whole_search() -> Figures:
    return pair(*timed(paper_command("search"), bare_fft()))


def whole_limit() -> Figures:
    return pair(*timed(paper_command("limit"), bare_fft()))


def scan_alone() -> Figures:
    """The scan and its islands, beside the FFTs alone: neither pays for start-up or for reading the file."""
    runs, stack = paper_runs(), np.random.default_rng(0).normal(size=STACK)

    def scan() -> None:
        found = Scan(runs, BAND, threads=THREADS)
        found.islands(found.best(), 6.18)

    with ThreadPoolExecutor(THREADS) as pool:
        return pair(*timed(scan, lambda: list(pool.map(lambda _: fft.rfft(stack).size, range(100)))))


def axiscan() -> Figures:
    """Seconds per trial frequency below Nyquist, on one thread. AxiScan's time is that of 2,000 masses."""
    from AxiScan.scan import TS_Scan

    band, noise, detector = (8.2, 9.9), 2e-10, un.get_detector("paper")
    spectrum = un.simulate_spectrum(detector, 9.1, 1.4e-9, 20.0, 1e8, stacks=100, seed=0)
    runs, frequencies = prepare(spectrum, detector, band).evidence.runs, spectrum.frequencies
    bank = Scan(runs, band).bank
    trials = sum((s.high - s.low) * 1e6 * len(s.templates[0].offsets) / s.templates[0].stride for s in bank)
    windows = []
    for frequency in np.linspace(*band, 2000):  # its own range is f (1 - 2.7e-6) to f (1 + 5.3e-6)
        bins = slice(int(frequency * (1e6 - 3)), int(frequency * (1e6 + 6)))
        windows.append(
            (spectrum.psd[bins].copy(), frequencies[bins].copy(), np.array([2 * np.pi * frequency]))
        )
    amplitudes = np.linspace(0.1, 1, 10) * 1e-15
    ours, peer = timed(
        lambda: Scan(runs, band).best(),
        lambda: [TS_Scan(*window, amplitudes, noise, 238.0, 252.0, 100.0) for window in windows],
    )
    # A line 57 bins wide, where sampling the shape and integrating it agree. Its amplitude A is our σ².
    fine = un.simulate_spectrum(detector, 9.1, 1.4e-9, 0.3, 1e8, stacks=10, lineshape="binned", asimov=True)
    run = prepare(fine, detector, band, lineshape="binned", noise=un.WhiteNoise(noise)).evidence.runs[0]
    first, variance = 91_000_000 - 500, 1.4e-9 * detector.response([9.1])
    psd, axis = run.unfolded(fine.psd, first, 2000), (first + np.arange(2000)) / 1e7
    theirs = TS_Scan(psd, axis, np.array([2 * np.pi * 9.1]), variance, noise, 238.0, 252.0, 10.0)[0, 0]
    agreement = {"ts_ours": float(LocalFit([run], 9.1, 9.1).ts(9.1, 1.4e-9)[0]), "ts_peer": float(theirs)}
    return pair(ours / trials, peer / len(windows)) | agreement


def toy() -> Figures:
    """Ten toys, each with its noise estimated anew, on one thread like the draws."""
    runs, rng = paper_runs(), np.random.default_rng(0)
    ours, peer = timed(
        lambda: toy_maxima(Periodogram(runs, BAND), 0, range(10)),
        lambda: [rng.gamma(100, 0.01, STACK // 2 + 1) for _ in range(10)],
    )
    return pair(ours / 10, peer / 10)


def scaling() -> Figures:
    """The search's seconds as the run, and then the band, grows tenfold."""
    stacks, highs = [10, 30, 100], [22, 62, 202]
    by_stacks = timed(*(paper_command("search", count) for count in stacks))
    by_band = by_stacks[-1:] + timed(
        *(paper_command("search", high=high) for high in highs[1:]), warm_up=False
    )
    return {
        "samples": [count * STACK for count in stacks],
        "samples_s": by_stacks,
        "band_hz": [high - BAND[0] for high in highs],
        "band_s": by_band,
    }


def allocated_megabytes(arguments: list[str]) -> float:
    """The peak of a process's own memory, which leaves out the mapped file. Linux only."""
    child, peak = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while child.poll() is None:
        status = Path(f"/proc/{child.pid}/status").read_text().splitlines()
        peak = max([peak, *(int(line.split()[1]) for line in status if line.startswith("RssAnon"))])
        time.sleep(0.005)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, arguments)
    return peak / 1024


def memory() -> Figures:
    cases = {"10 stacks": (10, 22), "100 stacks": (100, 22), "100 stacks, ten times the band": (100, 202)}
    return {
        name: allocated_megabytes(paper_command("search", *case).arguments) for name, case in cases.items()
    }


BENCHMARKS = [whole_search, whole_limit, scan_alone, axiscan, toy, scaling, memory]
