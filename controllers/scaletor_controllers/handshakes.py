"""Answers that a surface needs before it will show our lights."""

from collections.abc import Callable

_KORG_SCENE = bytes.fromhex("01 13 00 7F 7F 02 03 05 40")  # after F0 42, the channel and 00
_KORG_LED_MODE = 16


def _korg_external_lights(message: bytes) -> bytes | None:
    """Send a nanoKONTROL2's scene back with its LED mode External. That lasts until it is unplugged."""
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
