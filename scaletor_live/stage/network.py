"""The ports that a performance listens on, and the address and key that phones use."""

import errno
import re
import secrets
import socket
import sys
from collections.abc import Iterator
from contextlib import suppress
from ipaddress import IPv4Address

import ifaddr

from ..errors import UserError, reason
from ..library import folders

# Adapters are told by name, which on Windows includes the maker's description of the device.
_TUNNEL = re.compile(
    r"^(u?tun|tap|ppp|wg|zt|feth|ipsec|gpd|cscotun|ham)|vpn|tunnel|wireguard|wintun|tailscale|zerotier"
    r"|nordlynx|anyconnect|pangp|fortinet|juniper|hamachi",
    re.IGNORECASE,
)
_FOR_VIRTUAL_MACHINES = re.compile(
    r"^(docker|br-|veth|virbr|lx[cd]br|podman|cni|vmnet|vboxnet|bridge)|hyper-v|virtualbox|vmware",
    re.IGNORECASE,
)
_WIRELESS = re.compile(r"^wl|wi-?fi|wireless", re.IGNORECASE)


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
    """This machine's address as phones in the room see it. The system's own choice can be a VPN's."""
    routed, ranks = _routed_address(), {}
    for address, names in _addresses_outside_tunnels():
        if str(address) == routed:
            return routed
        if not address.is_loopback and not _is_named(names, _FOR_VIRTUAL_MACHINES):
            ranks[str(address)] = not address.is_link_local, _is_named(names, _WIRELESS), address.is_private
    if ranks:
        return max(ranks, key=ranks.__getitem__)
    return routed or f"{socket.gethostname().partition('.')[0]}.local"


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


def _routed_address() -> str | None:
    """Choosing a route sends nothing."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("224.0.0.1", 9))
        return str(probe.getsockname()[0])
    return None


def _addresses_outside_tunnels() -> Iterator[tuple[IPv4Address, tuple[str, str]]]:
    """A tunnel of any name is also known by a network that has no room for a phone."""
    with suppress(OSError):
        for adapter in ifaddr.get_adapters():
            for ip in adapter.ips:
                names = adapter.nice_name, ip.nice_name
                if ip.is_IPv4 and ip.network_prefix < 31 and not _is_named(names, _TUNNEL):
                    yield IPv4Address(ip.ip), names


def _is_named(names: tuple[str, str], kind: re.Pattern[str]) -> bool:
    return any(map(kind.search, names))
