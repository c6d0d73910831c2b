"""Time the package beside its peers, and save the ratios beside the performance guide: `make bench`.

Name some benchmarks to run only those. One whose peer or data are missing is skipped.
"""

import json
import os
import platform
import sys
from pathlib import Path

import awkward
import campaigns
import paper
from sliders import slider_seconds

from uldm_nyquist.base.checks import atomic_path

TABLE = Path(__file__).parent.parent / "nbs" / "guides" / "performance.json"


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(": ")[1] for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def main() -> None:
    table = json.loads(TABLE.read_text()) if TABLE.exists() else {}
    benchmarks = [*campaigns.BENCHMARKS, *awkward.BENCHMARKS, *paper.BENCHMARKS, slider_seconds]
    for benchmark in (one for one in benchmarks if one.__name__ in sys.argv[1:] or len(sys.argv) == 1):
        try:
            table[benchmark.__name__] = benchmark()
        except (ImportError, FileNotFoundError) as error:
            print(f"{benchmark.__name__}: skipped, {error}")
            continue
        print(f"{benchmark.__name__}: {table[benchmark.__name__]}", flush=True)
        with atomic_path(TABLE) as draft:
            draft.write_text(json.dumps(table | {"hardware": hardware()}, indent=1) + "\n")


if __name__ == "__main__":
    main()
