"""Verdicts are right at the edges, and the page of figures shows what is recorded."""

import math

import mido
import pytest

from benchmarks import __main__ as command
from benchmarks import page, records, same_notes
from benchmarks.catalogue import BENCHMARKS, COMPARISONS
from benchmarks.figure import (
    ALL,
    NONE,
    Figure,
    Reading,
    Rising,
    Verdict,
    above,
    at_least,
    at_most,
    between,
    under,
)

BELOW, BEYOND = math.nextafter(3, 0), math.nextafter(3, 4)


@pytest.mark.parametrize(
    ("limit", "met", "missed"),
    [
        (at_most(3), 3, BEYOND),
        (at_least(3), 3, BELOW),
        (under(3), BELOW, 3),
        (above(3), BEYOND, 3),
        (between(3, 4), 3, BELOW),
        (between(2, 3), 3, BEYOND),
        (NONE, 0, 1e-9),
        (ALL, 100, 99.99),
    ],
)
def test_every_value_must_lie_within_the_limit(limit, met, missed):
    figure = Figure("Wait", "s", limit)
    assert figure.verdict([met]) is Verdict.MET
    for values in ([missed], [met, missed, met], [met, math.nan], []):
        assert figure.verdict(values) is Verdict.MISSED


def test_a_rising_series_never_falls_and_ends_higher():
    figure = Figure("Rub", "", Rising())
    assert figure.verdict([1, 1, 2]) is Verdict.MET
    assert figure.verdict([1, 3, 2]) is figure.verdict([1, 1]) is Verdict.MISSED


def test_a_figure_without_a_limit_is_only_reported():
    assert Figure("Wait").verdict([math.inf]) is Verdict.REPORTED


def test_rounding_never_hides_a_miss():
    figure = Figure("Wait", "s", at_most(3), 1)
    assert figure.text(Reading([2.96])) == "3.0 s"
    assert figure.text(Reading([3.04, 1], "twice")) == "1.00 to 3.04 s (twice)"


def test_the_tables_are_those_of_the_records():
    text = page.FILE.read_text(encoding="utf-8")
    assert text == page.rewritten(text, BENCHMARKS, records.load()), "run scripts/benchmark --tables"


def test_every_record_belongs_to_a_declared_figure():
    declared = {each.name: each.figures() for each in (*BENCHMARKS, *COMPARISONS)}
    assert all(declared.values())
    for name, record in records.load().items():
        assert record.readings.keys() <= declared[name].keys()


def test_a_new_record_changes_only_its_row_and_the_machines(tmp_path):
    text, known = page.FILE.read_text(encoding="utf-8"), records.load()
    records.store(known | {"stands": records.Record("A | B", {"arrival": Reading([51])})}, tmp_path / "new")
    new = page.rewritten(text, BENCHMARKS, records.load(tmp_path / "new"))
    *machines, row = (line for line in new.splitlines() if line not in text.splitlines())
    assert r"| A \| B | `stands` |" in machines
    assert row.endswith("| At most 50 ms | 51 ms | **Missed** | `stands` |")


def test_a_table_without_markers_is_refused():
    with pytest.raises(ValueError, match="markers"):
        page.rewritten("# Figures\n", BENCHMARKS, {})


@pytest.mark.parametrize(("milliseconds", "code"), [(50, 0), (50.1, 1), (None, 1)])
def test_a_miss_or_a_failure_sets_the_exit_code(monkeypatch, milliseconds, code):
    record = milliseconds and records.Record("", {"arrival": Reading([milliseconds])})
    monkeypatch.setattr(command, "run", lambda *_: record)
    assert command.main(["stands"]) == code


@pytest.mark.parametrize("change", [{"note": 61}, {"velocity": 65}, {"time": 1}, {"channel": 1}])
def test_any_change_to_a_note_tells_two_renders_apart(tmp_path, change):
    def events(**fields):
        track = mido.MidiTrack([mido.Message("note_on", note=60).copy(**fields)])
        mido.MidiFile(tracks=[track]).save(tmp_path / "a.mid")
        return same_notes.note_events(tmp_path / "a.mid")

    assert events() == events() != events(**change)
