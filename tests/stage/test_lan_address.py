"""The address in the stands' QR code, on machines with more than one network."""

import socket
from ipaddress import IPv4Interface
from itertools import permutations

import ifaddr
import pytest

from scaletor_live.stage import network


def adapter(device, address, connection=None):
    """On Windows the device has its maker's description, and the connection has a name of its own."""
    ip, name = IPv4Interface(address), connection or device
    ips = [ifaddr.IP(("fe80::1", 0, 1), 64, name), ifaddr.IP(str(ip.ip), ip.network.prefixlen, name)]
    return ifaddr.Adapter(device, device, ips)


LOOPBACK = adapter("lo", "127.0.0.1/8")
ROOMS = [
    adapter("wlp3s0", "192.168.1.20/24"),
    adapter("en0", "10.0.4.7/16"),
    adapter("eth0", "100.70.3.9/20"),
    adapter("Intel(R) Wi-Fi 6 AX201 160MHz", "172.20.10.2/28", "WLAN"),
]
VPNS = [
    adapter("tun0", "10.8.0.6/24"),
    adapter("utun4", "192.168.200.3/24"),
    adapter("wg0", "10.2.0.2/24"),
    adapter("tailscale0", "100.101.102.103/32"),
    adapter("office", "192.168.9.2/32"),
    adapter("TAP-Windows Adapter V9", "10.8.0.6/24", "Ethernet 2"),
    adapter("Cisco AnyConnect Virtual Miniport Adapter for Windows x64", "10.44.1.9/20", "Ethernet 3"),
    adapter("WireGuard Tunnel", "10.2.0.2/24", "home"),
]
DISTRACTIONS = [
    adapter("docker0", "172.17.0.1/16"),
    adapter("VirtualBox Host-Only Ethernet Adapter", "192.168.56.1/24", "Ethernet 4"),
    adapter("Microsoft Wi-Fi Direct Virtual Adapter", "169.254.7.7/16", "Local Area Connection* 1"),
]


def address_of(adapter):
    return adapter.ips[-1].ip


@pytest.fixture
def chosen(monkeypatch):
    def choose(adapters, routed):
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: [LOOPBACK, *adapters])
        monkeypatch.setattr(network, "_routed_address", lambda: routed and address_of(routed))
        return network.lan_address()

    return choose


@pytest.mark.parametrize("room", ROOMS, ids=lambda room: room.name)
def test_the_room_is_chosen_whichever_network_has_the_route(chosen, room):
    for vpn in VPNS:
        for adapters in permutations([room, vpn, *DISTRACTIONS]):
            assert {chosen(adapters, routed) for routed in (room, vpn, None)} == {address_of(room)}


def test_the_route_is_trusted_unless_it_is_a_tunnel(chosen):
    wireless, wired, vpn = ROOMS[0], ROOMS[1], VPNS[0]
    switch = adapter("Hyper-V Virtual Ethernet Adapter", "192.168.0.8/24", "vEthernet (External)")
    assert chosen([wireless, wired], wired) == address_of(wired)
    assert chosen([wireless, switch], switch) == address_of(switch)
    assert chosen([wired, wireless, vpn], vpn) == address_of(wireless)


def test_with_no_room_it_gives_the_route_or_else_the_machines_name(chosen, monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "laptop.example")
    assert chosen(VPNS, VPNS[0]) == address_of(VPNS[0])
    assert chosen([], None) == "laptop.local"
