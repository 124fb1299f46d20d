"""An instrument and a phone, each in a network namespace of its own, with one cable between them."""

import json
import re
import socket
import subprocess
import sys
from pathlib import Path

from tests.own_network import bring_loopback_up
from tests.rig import TETHER, Show, until

LAPTOP, PHONE, PORT = "192.0.2.1", "192.0.2.2", 8765
ROUTES = "/?", "/now.json?", "/events?", "/chart.json?", "/staff.svg?steps=major&"
# It answers each path with the status that it got.
_PHONE = f"""
import http.client, sys
print(flush=True)
for path in sys.stdin:
    try:
        link = http.client.HTTPConnection("{LAPTOP}", {PORT}, timeout=20)
        link.request("GET", path.strip())
        print(link.getresponse().status, flush=True)
        link.close()
    except ConnectionRefusedError:
        print('"refused"', flush=True)
    except (OSError, http.client.HTTPException):
        print('"cut off"', flush=True)
"""


def plugged_in_phone():
    command = ["unshare", "-n", *TETHER, sys.executable, "-c", _PHONE]
    phone = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    phone.stdout.readline()
    subprocess.run(f"ip link add eth0 type veth peer name wlan0 netns {phone.pid}".split(), check=True)
    for within, device, address in (("", "eth0", LAPTOP), (f"nsenter -n -t {phone.pid}", "wlan0", PHONE)):
        for words in (f"address add {address}/24 dev {device}", f"link set {device} up"):
            subprocess.run(f"{within} ip {words}".split(), check=True)
    return phone


def is_served_here():
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", PORT)) == 0


def main(folder):
    bring_loopback_up()
    phone = plugged_in_phone()

    def ask(path):
        print(path, file=phone.stdin, flush=True)
        return json.loads(phone.stdout.readline())

    show = Show(Path(folder), "paper-startup", "--headless", "--audio", "none", "--stands", PORT)
    try:
        until(lambda: "The stands are at" in show.said, 90)
        found = {"off": is_served_here() and ask("/")}
        show.send("phones", True)
        found["host"], key = until(
            lambda: re.search(rf"http://([\d.]+):{PORT}/\?key=(\S+)", show.said)
        ).groups()
        for name, given in (("the key", f"key={key}"), ("none", ""), ("another", f"key={key[::-1]}")):
            found[f"with {name}"] = [ask(route + given) for route in ROUTES]
        show.send("phones", False)
        until(lambda: ask(f"/?key={key}") == "refused")
        found["off again"] = until(is_served_here) and ask(f"/?key={key}")
    finally:
        show.close()
        phone.communicate()
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1])
