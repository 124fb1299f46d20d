"""What each benchmark measured when it was last recorded, and on which machine."""

import json
import os
import platform
import re
from pathlib import Path
from typing import NamedTuple

from .figure import Reading

FILE = Path(__file__).with_name("records.json")
VERSION = 1


class Record(NamedTuple):
    machine: str
    readings: dict[str, Reading]


def load(path=FILE):
    stored = json.loads(path.read_text(encoding="utf-8"))
    if stored["version"] != VERSION:
        raise ValueError(f"{path}: version {stored['version']} is not known; only {VERSION} can be read")
    return {
        name: Record(each["machine"], {key: Reading(**fields) for key, fields in each["readings"].items()})
        for name, each in stored["benchmarks"].items()
    }


def store(records, path=FILE):
    benchmarks = {
        name: {"machine": machine, "readings": {key: each._asdict() for key, each in readings.items()}}
        for name, (machine, readings) in records.items()
    }
    text = json.dumps({"version": VERSION, "benchmarks": benchmarks}, indent=1, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8")


def this_machine():
    facts = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    processor = model[1] if model else platform.machine()
    python = platform.python_version()
    return f"{platform.system()} with {os.cpu_count()} cores of {processor}, and Python {python}"
