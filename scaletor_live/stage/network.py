"""The ports that a performance listens on, and the address and key that phones use."""

import errno
import re
import secrets
import socket
import sys
from contextlib import suppress

from ..errors import UserError, reason
from ..library import folders


def listen(flag: str, port: int, lan: bool, kind: socket.SocketKind) -> socket.socket:
    listener = socket.socket(socket.AF_INET, kind)
    if kind == socket.SOCK_STREAM and sys.platform != "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # so that a restart need not wait
    elif kind == socket.SOCK_DGRAM:
        with suppress(OSError):
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 21)
    try:
        listener.bind(("0.0.0.0" if lan else "127.0.0.1", port))
        if kind == socket.SOCK_STREAM:
            listener.listen(256)
    except OSError as error:
        listener.close()
        cause = (
            "is in use by another program"
            if error.errno == errno.EADDRINUSE
            else f"is refused ({reason(error)})"
        )
        raise UserError(f"{flag}: port {port} {cause}; choose another") from None
    return listener


def lan_address() -> str:
    """This machine's address as others on the network see it. Choosing a route sends nothing."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("224.0.0.1", 9))
        return str(probe.getsockname()[0])
    return f"{socket.gethostname().partition('.')[0]}.local"


def stands_key() -> str:
    """Kept in the data folder, so that phones survive a restart."""
    path = folders.home() / "stands-key"
    with suppress(OSError, UnicodeError):
        if re.fullmatch(r"[\w-]{16,}", key := path.read_text(encoding="ascii").strip()):
            return key
    key = secrets.token_urlsafe(16)
    with suppress(UserError), folders.aside(path) as draft:
        draft.chmod(0o600)
        draft.write_text(key, encoding="ascii")
    return key
