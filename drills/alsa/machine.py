"""A virtual machine with Debian's kernel and no network. It can read this machine's files."""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from drills.common import CHECKOUT, cached, run

_MODULES = "virtio_pci", "9pnet_virtio", "9p", "snd-seq", "snd-seq-dummy"  # the last is Midi Through
_INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /host /proc
mount -t proc proc /proc
depmod
modprobe -a {" ".join(_MODULES)}
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=loose,ro host /host
mount -t proc proc /host/proc
mount -t devtmpfs dev /host/dev
mkdir /host/dev/shm
mount -t tmpfs shm /host/dev/shm
mount -t tmpfs run /host/run
mkdir /host/run/drill
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 drill /host/run/drill
ip link set lo up
chroot /host /bin/sh /run/drill/command
echo $? >/host/run/drill/status
poweroff -f
"""
SHARED = Path("/run/drill")
"""Where the virtual machine sees the one folder that it can write to."""


def run_inside(command: list[str], env: dict[str, str], shared: Path) -> int:
    """Boots, runs a command in the checkout, and returns its exit code."""
    system = cached("alsa-machine", _make_system)
    line = shlex.join(["/usr/bin/env", *(f"{name}={value}" for name, value in env.items()), *command])
    (shared / "command").write_text(f"cd {shlex.quote(str(CHECKOUT))} && exec {line}\n", encoding="utf-8")
    options = {
        "-accel": "tcg",
        "-cpu": "Nehalem",  # the oldest that numpy's wheels allow, and so the quickest to emulate
        "-smp": "2",
        "-m": "3G",
        "-nic": "none",
        "-display": "none",
        "-serial": "stdio",
        "-kernel": system / "kernel",
        "-initrd": system / "initramfs",
        "-append": "console=ttyS0 quiet loglevel=0 panic=-1 mitigations=off",
    }
    subprocess.run(
        [
            *("qemu-system-x86_64", "-no-reboot", *(word for option in options.items() for word in option)),
            *("-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"),
            *("-virtfs", f"local,path={shared},mount_tag=drill,security_model=none"),
        ],
        stdin=subprocess.DEVNULL,
        check=True,
    )
    if not (shared / "status").exists():
        sys.exit("The virtual machine stopped before the drill had ended.")
    return int((shared / "status").read_text())


def _make_system(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        unpacked, root = Path(name) / "kernel", Path(name) / "root"
        package = re.search(r"linux-image-\d\S+", run("apt-cache", "depends", "linux-image-amd64"))[0]
        run("apt-get", "download", package, cwd=name)
        run("dpkg-deb", "--extract", next(Path(name).glob("*.deb")), unpacked)
        kernel = next(unpacked.glob("boot/vmlinuz-*"))
        shutil.copy(kernel, folder / "kernel")
        modules = root / "lib" / "modules" / kernel.name.removeprefix("vmlinuz-")
        for part in ("drivers/virtio", "fs/9p", "fs/fscache", "fs/netfs", "net/9p", "sound/core"):
            for source in unpacked.glob(f"**/modules/*/kernel/{part}"):
                shutil.copytree(source, modules, dirs_exist_ok=True)
        shutil.copy(next(unpacked.rglob("soundcore.ko*")), modules)
        (root / "bin").mkdir()
        shutil.copy(shutil.which("busybox"), root / "bin")
        (root / "init").write_text(_INIT, encoding="utf-8")
        (root / "init").chmod(0o755)
        listing = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
        run("cpio", "--create", "--format=newc", f"--file={folder / 'initramfs'}", input=listing, cwd=root)
