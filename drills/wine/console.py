"""Runs under Wine: starts Python with these arguments in a console, and closes that when a line arrives.

Wine's console tells nobody that it is closing, so this does what Windows does. In each process, the newest
first, it starts a thread at `CtrlRoutine`, and ends the process when that returns or five seconds are up.
"""

import ctypes
import os
import subprocess
import sys
import time
from ctypes.wintypes import DWORD, HANDLE

import psutil

_CTRL_CLOSE_EVENT = 2
_ALL_ACCESS = 0x1FFFFF
_GRACE_MILLISECONDS = 5000
_STATUS_CONTROL_C_EXIT = 0xC000013A


def main() -> None:
    kernel = ctypes.WinDLL("kernel32")
    kernel.FreeConsole()
    assert kernel.AllocConsole()
    keys, screen = os.open("CONIN$", os.O_RDWR), os.open("CONOUT$", os.O_RDWR)
    subprocess.Popen([sys.executable, *sys.argv[1:]], stdin=keys, stdout=screen, stderr=screen)
    input()
    began = time.monotonic()
    for pid in _others_on_console(kernel):
        _close(kernel, pid)
    print(f"closed in {time.monotonic() - began:.1f} s", flush=True)


def _others_on_console(kernel: ctypes.CDLL) -> list[int]:
    pids = (DWORD * 64)()
    count = kernel.GetConsoleProcessList(pids, len(pids))
    others = [psutil.Process(pid) for pid in pids[:count] if pid != kernel.GetCurrentProcessId()]
    return [process.pid for process in sorted(others, key=psutil.Process.create_time, reverse=True)]


def _close(kernel: ctypes.CDLL, pid: int) -> None:
    kernel.OpenProcess.restype = kernel.CreateRemoteThread.restype = HANDLE
    process = HANDLE(kernel.OpenProcess(_ALL_ACCESS, False, pid))
    routine = ctypes.WinDLL("kernelbase").CtrlRoutine  # at the same address in every process
    if thread := kernel.CreateRemoteThread(process, None, 0, routine, _CTRL_CLOSE_EVENT, 0, None):
        kernel.WaitForSingleObject(HANDLE(thread), _GRACE_MILLISECONDS)
    kernel.TerminateProcess(process, DWORD(_STATUS_CONTROL_C_EXIT))


if __name__ == "__main__":
    main()
