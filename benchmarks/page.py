"""The tables of docs/figures.md, each of which stands between two markers."""

import re
from pathlib import Path

FILE = Path(__file__).parent.parent / "docs" / "figures.md"
HEADING = "| What | Target | Measured | Verdict | Benchmark |\n|---|---|---|---|---|"
_MARKED = re.compile(r"(?s)(<!-- figures: ([\w ]+) -->\n).*?(<!-- end -->)")


def row(benchmark, figure, reading):
    measured = (
        (figure.text(reading), figure.verdict(reading.values).value) if reading else ("Not measured", "")
    )
    return _line(figure.title, figure.target, *measured, f"`{benchmark.name}`")


def rewritten(text, benchmarks, records):
    tables = {"machines": _machines(records)}
    for benchmark in benchmarks:
        readings = records[benchmark.name].readings if benchmark.name in records else {}
        tables.setdefault(benchmark.table, [HEADING]).extend(
            row(benchmark, figure, readings.get(name))
            for name, figure in benchmark.figures().items()
            if figure.limit or name in readings
        )
    if unmatched := tables.keys() ^ {found[2] for found in _MARKED.finditer(text)}:
        raise ValueError(f"{FILE.name}: {sorted(unmatched)} must have both a benchmark and a pair of markers")
    return _MARKED.sub(lambda found: found[1] + "\n".join(["", *tables[found[2]], "", found[3]]), text)


def _machines(records):
    names = {}
    for name, record in records.items():
        names.setdefault(record.machine, []).append(f"`{name}`")
    rows = (_line(machine, ", ".join(each) if len(names) > 1 else "All") for machine, each in names.items())
    return ["| Measured on | Benchmarks |\n|---|---|", *rows]


def _line(*cells):
    return "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + " |"
