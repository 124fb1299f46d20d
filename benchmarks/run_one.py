"""Runs a benchmark, prints its rows as they come, and writes its record to a file."""

import sys
from pathlib import Path

import psutil

from . import page, records
from .catalogue import BENCHMARKS, COMPARISONS


def main(name, file, *checkouts):
    benchmark = next(each for each in (*BENCHMARKS, *COMPARISONS) if each.name == name)
    figures, readings = benchmark.figures(), {}
    psutil.cpu_times_percent()
    for key, reading in benchmark.measure(*map(Path, checkouts)):
        readings[key] = reading
        print(page.row(benchmark, figures[key], reading), flush=True)
    for key, figure in figures.items():
        if key not in readings:
            print(page.row(benchmark, figure, None), flush=True)
    if (stolen := getattr(psutil.cpu_times_percent(), "steal", 0)) >= 1:
        print(f"{name}: the virtual machine's host took {stolen:.0f}% of the time", file=sys.stderr)
    records.store({name: records.Record(records.this_machine(), readings)}, Path(file))


if __name__ == "__main__":
    main(*sys.argv[1:])
