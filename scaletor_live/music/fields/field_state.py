"""The three sets of a field, apart from any chain, and how files hold them."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self

import numpy as np

from scaletor_engine import Chain, Scale
from scaletor_engine.space import Indices, Mask

from ...controls.declared.field import DIVISIONS
from ...controls.kinds import AnyScale
from ...errors import UserError, at, quote, suggest
from ...theory.tonality import Tonality
from ..moments.schema import Schema

_SETS = ("on", "frozen", "subspace")
_MOST_LISTED = 64
_PACKED = "packed:"


@dataclass(frozen=True)
class FieldState:
    """Each set is one bit a scale, in the paper's order. A set that is None is left as it is."""

    on: bytes | None = None
    frozen: bytes | None = None
    subspace: bytes | None = None
    divisions: int = field(default=0, compare=False)

    @classmethod
    def of(cls, chain: Chain) -> Self:
        return cls(pack(chain.on), pack(chain.frozen), pack(chain.subspace), chain.divisions)

    @classmethod
    def released(cls, divisions: int) -> Self:
        size = 1 << (divisions - 1)
        return cls(None, _uniform(size, False), _uniform(size, True), divisions)

    @classmethod
    def only(cls, scales: Sequence[Scale]) -> Self:
        """These are On, and no others are in play."""
        mask = np.zeros(1 << (scales[0].divisions - 1), dtype=np.bool_)
        mask[[scale.index for scale in scales]] = True
        return cls(bits := pack(mask), None, bits, scales[0].divisions)

    @classmethod
    def read(cls, table: object, divisions: int) -> Self:
        if not isinstance(table, dict):
            raise UserError("it must be a table with on, frozen and subspace")
        sets = {}
        for key, given in table.items():
            name = key.strip().lower()
            if name not in _SETS:
                raise UserError(
                    f"{quote(key)} is unknown; {suggest(key, _SETS, 'use on, frozen or subspace')}"
                )
            with at(name):
                sets[name] = _read_set(given, divisions)
        return cls(**sets, divisions=divisions)

    @property
    def freezes_out_of_play(self) -> bool:
        frozen, subspace = (np.frombuffer(bits or b"", np.uint8) for bits in (self.frozen, self.subspace))
        return bool((frozen & ~subspace).any())

    @property
    def sets(self) -> tuple[bytes | None, ...]:
        return self.on, self.frozen, self.subspace

    def stored(self) -> dict[str, Any]:
        named = zip(_SETS, self.sets, strict=True)
        return {name: _store_set(bits, self.divisions) for name, bits in named if bits is not None}

    def put_in(self, chain: Chain, only: Indices | slice | None = None) -> None:
        on, frozen, subspace = (
            None if bits is None else unpack(bits, chain.divisions) if only is None else members(bits, only)
            for bits in self.sets
        )
        chain.restore(on=on, frozen=frozen, subspace=subspace, at=only)


FIELD_STATE = Schema[FieldState](
    lambda state: {"divisions": state.divisions, "sets": state.stored()},
    lambda given: FieldState.read(given["sets"], DIVISIONS.read(given["divisions"])),
)


def pack(mask: Mask) -> bytes:
    """A set of all or none, as most are, is kept once however many steps of undo hold it."""
    is_uniform = mask.all() if mask[0] else not mask.any()
    return _uniform(len(mask), bool(mask[0])) if is_uniform else np.packbits(mask).tobytes()


def unpack(bits: bytes, divisions: int) -> Mask:
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=1 << (divisions - 1)).view(np.bool_)


def members(bits: bytes, scales: Indices | slice) -> Mask:
    """Which of these scales are in a packed set. A slice is of whole bytes."""
    packed = np.frombuffer(bits, np.uint8)
    if isinstance(scales, slice):
        return np.unpackbits(packed[scales.start >> 3 : scales.stop >> 3]).view(np.bool_)
    found: Mask = packed[scales >> 3] << (scales & 7) & 128 > 0
    return found


@lru_cache(maxsize=8)
def _uniform(size: int, value: bool) -> bytes:
    return np.packbits(np.full(size, value)).tobytes()


def _store_set(bits: bytes, divisions: int) -> str | list[str]:
    """Short sets are listed, so that they can be read and edited."""
    mask = unpack(bits, divisions)
    count = np.count_nonzero(mask)
    if count in (0, len(mask)):
        return "all" if count else "none"
    if count <= _MOST_LISTED:
        return [str(Scale(divisions, index)) for index in np.flatnonzero(mask).tolist()]
    return _PACKED + base64.b64encode(zlib.compress(bits, 1)).decode()


def _read_set(given: object, divisions: int) -> bytes:
    size, word = 1 << (divisions - 1), given.strip() if isinstance(given, str) else ""
    if word.startswith(_PACKED):
        return pack(unpack(_inflate(word.removeprefix(_PACKED), (size + 7) // 8), divisions))
    if word.lower() in ("all", "none"):
        return _uniform(size, word.lower() == "all")
    if not isinstance(given, list):
        raise UserError(f'{quote(given)} is not allowed; use "all", "none" or a list of scales')
    mask = np.zeros(size, dtype=np.bool_)
    scales = map(AnyScale(divisions).read, given)  # the field has no tonic, so any that is given will do
    mask[[(each.scale if isinstance(each, Tonality) else each).index for each in scales]] = True
    return pack(mask)


def _inflate(text: str, size: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        bits = inflater.decompress(base64.b64decode(text), size + 1)
    except (ValueError, zlib.error):
        bits = b""
    if len(bits) != size or not inflater.eof:
        raise UserError("the packed set is damaged, or is for other divisions; remove it or restore it")
    return bits
