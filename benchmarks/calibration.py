"""Measure the calibration table and save it beside its guide: `make calibration`."""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from uldm_nyquist.base.checks import atomic_path
from uldm_nyquist.manual.calibration import (
    CAMPAIGN_ROWS,
    INSTRUMENT_ROWS,
    SHARP_ROWS,
    UNBROKEN_ROWS,
    calibration_run,
    summarised,
)
from uldm_nyquist.manual.networks import FIELD_ROWS, NETWORK_ROWS, NetworkRow, network_run

ROWS = [*CAMPAIGN_ROWS, *INSTRUMENT_ROWS, *SHARP_ROWS, *UNBROKEN_ROWS, *NETWORK_ROWS, *FIELD_ROWS]
TABLE = Path(__file__).parent.parent / "nbs" / "guides" / "calibration.json"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, help="runs per row (default: as many as the saved table has)")
    parser.add_argument("--injections", type=int, help="how many of them also get a line (default: likewise)")
    parser.add_argument("--only", default="", help="measure only the rows whose name holds this text")
    arguments = parser.parse_args()
    table = json.loads(TABLE.read_text(encoding="utf-8")) if TABLE.exists() else {}
    with ProcessPoolExecutor() as pool:
        for row in (row for row in ROWS if arguments.only in str(row)):
            saved = table.get(str(row), {"runs": 1000, "injections": 300})
            runs = arguments.runs or saved["runs"]
            inject = [seed < (arguments.injections or saved["injections"]) for seed in range(runs)]
            run = network_run if isinstance(row, NetworkRow) else calibration_run
            outcomes = list(pool.map(partial(run, row), range(runs), inject, chunksize=20))
            table[str(row)] = {"runs": runs, "injections": sum(inject), **summarised(outcomes)}
            print(row, table[str(row)], flush=True)
            with atomic_path(TABLE) as draft:
                draft.write_text(json.dumps(table, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
