"""Prints figures with their verdicts. Exits with 1 if a figure misses its target or a benchmark fails."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from . import page, records
from .beside import python_of
from .catalogue import BENCHMARKS, COMPARISONS
from .figure import Verdict


def read_options(arguments):
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="run only these, and not all the short ones")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--record", action="store_true", help="keep the values, and rewrite docs/figures.md")
    mode.add_argument("--tables", action="store_true", help="only rewrite that page, from the kept values")
    mode.add_argument("--beside", type=Path, metavar="PATH", help="compare with the checkout in this folder")
    options = parser.parse_args(arguments)
    known = {each.name: each for each in (COMPARISONS if options.beside else BENCHMARKS)}
    for name in options.names:
        if name not in known:
            hint = "" if options.beside else "; a comparison needs --beside"
            parser.error(f"{name} is not known; choose from {', '.join(known)}{hint}")
    if options.beside and not python_of(options.beside).exists():
        parser.error(f"--beside: {options.beside.resolve()} has no .venv; run scripts/test there first")
    options.chosen = [known[name] for name in options.names] or [b for b in known.values() if not b.is_long]
    return options


def run(benchmark, beside):
    """In a process of its own, since a JACK client cannot outlive its server. None if it fails."""
    with TemporaryDirectory() as folder:
        # Users have cached bytecode.
        env = os.environ | {"SCALETOR_HOME": str(Path(folder, "home")), "PYTHONDONTWRITEBYTECODE": ""}
        file, others = Path(folder, "record.json"), [beside.resolve()] if beside else []
        command = [sys.executable, "-m", "benchmarks.run_one", benchmark.name, file, *others]
        return None if subprocess.call(command, env=env) else records.load(file)[benchmark.name]


def rewrite_page():
    text = page.rewritten(page.FILE.read_text(encoding="utf-8"), BENCHMARKS, records.load())
    page.FILE.write_text(text, encoding="utf-8")


def main(arguments):
    options, faults = read_options(arguments), []
    if options.tables:
        rewrite_page()
        return 0
    print(page.HEADING, flush=True)
    for benchmark in options.chosen:
        if (record := run(benchmark, options.beside)) is None:
            faults.append(f"{benchmark.name} failed")
            continue
        figures = benchmark.figures()
        faults += (
            f"{benchmark.name} missed: {figures[name].title}"
            for name, reading in record.readings.items()
            if figures[name].verdict(reading.values) is Verdict.MISSED
        )
        if options.record and record.readings:
            records.store(records.load() | {benchmark.name: record})
    if options.record:
        rewrite_page()
    print("", *faults or ["Nothing missed its target."], sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
