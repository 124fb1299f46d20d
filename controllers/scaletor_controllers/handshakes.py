"""Answers that a surface needs before it will show our lights.

Each is the surface's own message with a setting changed, so sending that message back undoes it.
"""

from collections.abc import Callable

_KORG_SCENE = bytes.fromhex("01 13 00 7F 7F 02 03 05 40")  # after F0 42, the channel and 00
_KORG_LED_MODE = 16


def _korg_external_lights(message: bytes) -> bytes | None:
    """Send a nanoKONTROL2's scene back with its LED mode External. The device does not store it."""
    is_scene = (
        message[:2] == b"\xf0\x42" and message[4:13] == _KORG_SCENE and len(message) > _KORG_LED_MODE + 1
    )
    if not is_scene or message[_KORG_LED_MODE] == 1:
        return None
    return message[:_KORG_LED_MODE] + b"\x01" + message[_KORG_LED_MODE + 1 :]


HANDSHAKES: dict[str, Callable[[bytes], bytes | None]] = {
    "none": lambda message: None,
    "korg-external-lights": _korg_external_lights,
}
