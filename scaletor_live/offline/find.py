"""The paper's search engine: steps in, scales out."""

import csv
import json
from collections.abc import Iterator, Sequence
from typing import TextIO

import numpy as np

from scaletor_engine import Chain, Scale
from scaletor_engine.chain import ROUNDS
from scaletor_engine.space import Mask

from ..controls.control import Step
from ..controls.declared.field import DIVISIONS, RUNNING, SWEEP
from ..errors import UserError, at, quote
from ..music.console.conditions import condition_steps
from ..music.fields.tracks import INTERVAL_NAMES
from ..session.session import Session
from ..theory.catalogue import has_common_name, name_of


def search(session: Session, conditions: Sequence[str], steps: Sequence[str]) -> Chain:
    instrument = session.instrument
    _run_out(session)
    parsed = [Step.read(text) for text in steps]
    # A condition may name a step that only the tuning to come has.
    for step in parsed[:1]:
        if step.is_for(DIVISIONS):
            session.do(step)
    tracks = set()
    for condition in conditions:
        with at(f"--where {quote(condition)}"):
            for step in condition_steps(condition, instrument.console):
                session.do(step)
        if step.address in tracks:
            session.around.notify(
                f"A track has one condition, so {quote(condition)} replaces the one before."
            )
        tracks.add(step.address)
    for text, step in zip(steps, parsed, strict=True):
        if step.address.upper() in map(str.upper, INTERVAL_NAMES) or step.address.endswith(("<", ">", "!")):
            raise UserError(f"{quote(text)} is a condition, not a step; put --where before it")
        session.do(step)
        _run_out(session)
    if instrument.console[RUNNING] and not any(step.is_for(SWEEP) for step in parsed):
        session.do(SWEEP.step(ROUNDS))
        _run_out(session)
    return instrument.field.chain


def _run_out(session: Session) -> None:
    instrument = session.instrument
    instrument.run_out()
    while instrument.ramps or instrument.field.is_morphing or session.edits.place.waiting:
        session.tick()
        instrument.run_out()


def write_text(chain: Chain, out: TextIO) -> None:
    for scale in _scales(chain, chain.on):
        name = name_of(scale) if chain.divisions == 12 or has_common_name(scale) else ""
        frozen = "  (frozen)" if chain.frozen[scale.index] else ""
        out.write(f"{scale!s:<24} {name}{frozen}".rstrip() + "\n")


def write_json(chain: Chain, out: TextIO) -> None:
    """Piece by piece, since there may be millions."""
    out.write(f'{{"divisions": {chain.divisions}')
    for key, mask in (("on", chain.on), ("frozen", chain.frozen)):
        out.write(f', "{key}": [')
        out.writelines(", " * bool(n) + json.dumps(s.steps) for n, s in enumerate(_scales(chain, mask)))
        out.write("]")
    out.write(f', "subspace_size": {np.count_nonzero(chain.subspace)}}}\n')


def write_csv(chain: Chain, out: TextIO) -> None:
    table = csv.writer(out, lineterminator="\n")
    table.writerow(["steps", "name", "length", "modes", "balance", "frozen"])
    for scale in _scales(chain, chain.on):
        frozen = str(bool(chain.frozen[scale.index])).lower()
        table.writerow(
            [scale, name_of(scale), scale.length, len(scale.modes), f"{scale.balance:.4f}", frozen]
        )


WRITERS = {"text": write_text, "json": write_json, "csv": write_csv}


def _scales(chain: Chain, mask: Mask) -> Iterator[Scale]:
    return (Scale(chain.divisions, int(index)) for index in np.flatnonzero(mask))
