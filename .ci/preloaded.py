"""`preloaded.py CHECK CASES...` runs the reference check without loading the engine anew for each case.

The check is given this file as its command. That hands its arguments and streams to a fork of the process
that has the engine loaded, so that a case has its own exit status and leaves nothing behind for the next.
"""

import json
import os
import socket
import sys

ASK = "--ask"


def ask(address: str, *argv: str) -> int:
    with socket.socket(socket.AF_UNIX) as line:
        line.connect(address)
        socket.send_fds(line, [json.dumps(argv).encode() + b"\n"], [1, 2])
        return int(line.recv(8) or sys.exit("The command died without an exit status."))


def check(program: str, *cases: str) -> int:
    # Not at the top, where every `ask` would load them.
    import gc
    import pkgutil
    import shlex
    import signal
    import socketserver
    import subprocess
    import tempfile
    import traceback
    from importlib import import_module
    from pathlib import Path

    # As cli.py does.
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    import commands
    from commands.main import run
    from engine.compile import compile_all

    for module in pkgutil.iter_modules(commands.__path__):
        if module.name != "serve":
            import_module(f"commands.{module.name}")
    compile_all()
    gc.freeze()

    class Answer(socketserver.StreamRequestHandler):
        def handle(self) -> None:
            start, streams, *_ = socket.recv_fds(self.request, 1, 2)
            for number, stream in enumerate(streams, 1):
                os.dup2(stream, number)
            # The old ones remember whether they could seek.
            sys.stdout, sys.stderr = (os.fdopen(number, "w", closefd=False) for number in (1, 2))
            try:
                status = run(json.loads(start + self.rfile.readline()))
            except SystemExit as stop:
                status = stop.code or 0
            except Exception:
                traceback.print_exc()
                status = 1
            sys.stdout.flush()
            sys.stderr.flush()
            self.wfile.write(b"%d" % status)

    class Forks(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
        timeout, block_on_close = 0.1, False

    with tempfile.TemporaryDirectory() as folder, Forks(address := f"{folder}/socket", Answer) as forks:
        command = shlex.join([sys.executable, "-I", "-S", __file__, ASK, address])
        with subprocess.Popen([program, "--with", command, *cases]) as checking:
            while checking.poll() is None:
                forks.handle_request()
        # Left by a case that the check gave up on.
        for fork in forks.active_children or ():
            os.kill(fork, signal.SIGKILL)
    return checking.returncode


if __name__ == "__main__":
    sys.exit(ask(*sys.argv[2:]) if sys.argv[1] == ASK else check(*sys.argv[1:]))
