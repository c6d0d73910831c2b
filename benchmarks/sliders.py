"""Time each widget from a move of a control to the finished picture and numbers."""

import time
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any

import uldm_nyquist as un
from uldm_nyquist.ui.widgets.view import named

RATE, DITHER = "sampling rate (Hz)", "dither (ms a step)"
Sweep = Sequence[tuple[str, Sequence[Any]]]
# A control stays at its last value, so no setting recurs and the slow corners are reached.
SWEEPS: dict[str, tuple[Callable[[], Any], Sweep]] = {
    "aliasing": (
        un.aliasing_widget,
        [
            ("frequency (Hz)", (0.01, 5.5, 12.3, 22)),
            ("fine tuning (µHz)", (-60, 60, -10)),
            ("stacks", (5000, 500, 10)),
            (RATE, (10, 4.45, 1, 0.1)),
        ],
    ),
    "islands": (
        un.islands_widget,
        [
            (RATE, (50, 8, 1, 0.3)),
            ("coupling²", (1e-8, 3e-9, 8e-10)),
            (DITHER, (0.001, 0.02, 0.5, 5)),
        ],
    ),
    "result": (
        un.result_widget,
        [("island", (1, 4, 2)), ("candidate", (1,)), ("island", (1, 2, 3)), ("candidate", (2,))],
    ),
    "planner": (
        un.planner_widget,
        [
            ("duration (days)", (1, 16, 100, 3162)),
            (RATE, (31.6, 3, 0.0317)),
            ("noise", ("low", "high")),
            ("interrogation T (s)", (0.1, 2.5, 5)),
            (DITHER, (0.001, 0.1, 5)),
            ("duration (days)", (1.1, 18, 120)),
            (RATE, (0.1, 0.9, 1.1, 30)),
            ("interrogation T (s)", (0.15, 4.9)),
            ("detector", ("aion-km", "paper")),
            ("a line at (Hz)", (0.25, 4.4)),
            ("band from (Hz)", (2,)),
            ("band to (Hz)", (22,)),
        ],
    ),
}


def _seconds(widget: Any, sweep: Sweep) -> list[float]:
    controls, (picture, numbers), taken = named(widget), widget.children[-2:], []
    for label, values in sweep:
        for value in values:
            before, start = (picture.value, numbers.value), time.perf_counter()
            controls[label].value = value
            taken.append(time.perf_counter() - start)
            if picture.layout.display == "none":  # a refusal is quick, and would flatter us
                raise RuntimeError(f"{label} = {value} drew nothing: {numbers.value}")
            if (picture.value, numbers.value) == before and label != DITHER:
                raise RuntimeError(f"{label} = {value} changed nothing")
    return taken


def slider_seconds() -> dict[str, dict[str, float]]:
    """For each widget, the median and the worst seconds of a redraw. Opening the widget is not counted."""
    taken = {name: _seconds(make(), sweep) for name, (make, sweep) in SWEEPS.items()}
    return {name: {"median_s": median(times), "worst_s": max(times)} for name, times in taken.items()}


if __name__ == "__main__":
    for name, figures in slider_seconds().items():
        print(name, figures)
