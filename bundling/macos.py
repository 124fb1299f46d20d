"""What makes the folder a macOS application. None of it has been run on a Mac."""

import plistlib
import subprocess
from pathlib import Path

from scaletor_live.installation import TITLE

from . import BuildError

IDENTIFIER = "org.scaletor.live"
OLDEST = "14.0"  # for which the libraries in pyo's wheel are built
ENTITLEMENTS = {
    "com.apple.security.device.audio-input": True,
    # numba loads machine code into memory that it has allocated itself.
    "com.apple.security.cs.allow-unsigned-executable-memory": True,
    # MTS-ESP's library is another maker's, and an ad hoc signature names no maker at all.
    "com.apple.security.cs.disable-library-validation": True,
}


def info(version: str) -> dict[str, object]:
    return {
        "CFBundleExecutable": TITLE,
        "CFBundleShortVersionString": version,
        "CFBundleVersion": version,
        "LSApplicationCategoryType": "public.app-category.music",
        "LSMinimumSystemVersion": OLDEST,
        # The launcher has no window, and would bounce in the Dock for ever. SDL adds the window's process.
        "LSUIElement": True,
        "LSBackgroundOnly": False,
        "NSHighResolutionCapable": True,
        "NSMicrophoneUsageDescription": "Scaletor Live listens to a player, so that the band can follow.",
        "NSLocalNetworkUsageDescription": "Scaletor Live serves music stands to phones, and takes OSC.",
    }


def sign(application: Path, identity: str, work: Path) -> None:
    """It comes last, since any change to the folder breaks the signature. The identity `-` is ad hoc."""
    entitlements = work / "entitlements.plist"
    entitlements.write_bytes(plistlib.dumps(ENTITLEMENTS))
    options = "--force", "--deep", "--options", "runtime", "--entitlements", entitlements
    _run("codesign", *options, *["--timestamp"] * (identity != "-"), "--sign", identity, application)


def pack(application: Path, archive: Path) -> None:
    _run("ditto", "-c", "-k", "--keepParent", application, archive)


def _run(*command: str | Path) -> None:
    if subprocess.call(command):
        raise BuildError(f"{command[0]} failed; the reason is above")
