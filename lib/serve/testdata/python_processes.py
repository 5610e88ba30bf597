"""Interrupts a server behind a wrapper, and sees what Windows would be asked. For POSIX only."""

import os
import select
import signal
import subprocess
import sys
from contextlib import suppress
from unittest import mock

from beam20q import Server


def interrupt_sweep(command: list[str]) -> None:
    server = Server(command, on_progress=lambda *_: signal.raise_signal(signal.SIGINT))
    with suppress(KeyboardInterrupt):
        server.sweep({"trials": 10**9}, workers=1)


# All that the client starts inherits this pipe, so it ends when the last of them has. The wrapper's
# other child never writes, so only a kill of the group ends it.
read_end, write_end = os.pipe()
popen = subprocess.Popen
with mock.patch("subprocess.Popen", lambda *words, **how: popen(*words, **how, pass_fds=[write_end])):
    interrupt_sweep(["sh", "-c", 'sleep 100 >/dev/null 2>&1 & "$@"; true', "wrapper", *sys.argv[1:]])
os.close(write_end)
assert select.select([read_end], [], [], 30)[0], "a process outlived the interrupt"

with (
    mock.patch("sys.platform", "win32"),
    mock.patch("subprocess.CREATE_NEW_PROCESS_GROUP", 512, create=True),
    mock.patch("shutil.which", lambda name: f"{name}.cmd"),
    mock.patch("os.killpg", None),
    mock.patch("subprocess.run") as run,
    mock.patch("subprocess.Popen") as start,
):
    start.return_value = process = popen([*sys.argv[1:], "serve"], stdin=-1, stdout=-1, text=True)
    interrupt_sweep(["npx", "beam20q"])
assert start.call_args.args == (["npx.cmd", "beam20q", "serve"],)
assert start.call_args.kwargs["creationflags"] == 512
assert run.call_args.args == (["taskkill", "/F", "/T", "/PID", str(process.pid)],)
print("passed")
