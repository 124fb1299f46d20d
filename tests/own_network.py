"""Link multicasts, so whatever uses it runs in a network namespace that has nothing but loopback."""

import json
import os
import socket
import subprocess
import sys

from tests.rig import TETHER
from tests.support import ROOT


def run_apart(module, *arguments):
    """Runs a module in such a namespace, and returns the JSON that it prints."""
    apart = ["unshare", "-n"] if os.geteuid() == 0 else ["unshare", "-rn"]
    command = [*apart, *TETHER, sys.executable, "-m", module, *map(str, arguments)]
    return json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)


def bring_loopback_up():
    """Refuses to go on in any other network."""
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("Link would reach a real network from here; start this with run_apart")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
