"""A language server as a child process: messages to and from it, and its peak memory.

There is no thread, as handing a message from one to another would add to every time.
"""

import json
import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

Json = Any

# A pipe holds no more than this.
CHUNK = 1 << 16


class Failure(Exception):
    """The comparison cannot go on. The message is for the user."""


class Server:
    """A running server. Leaving its `with` block ends it, whatever has happened."""

    def __init__(self, command: list[str], folder: Path, timeout: float) -> None:
        self.timeout = timeout
        self.last_id = 0
        # Bytes on their way. Both move in `transfer`, so that a full pipe blocks neither side.
        self.unsent = bytearray()
        self.unread = bytearray()

        self.log = tempfile.TemporaryFile()
        try:
            self.process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                # A group of its own, so that a wrapper script's children end with it.
                process_group=0,
            )
        except OSError as error:
            self.log.close()
            raise Failure(f"cannot start {command[0]}: {error.strerror}") from error
        assert self.process.stdin and self.process.stdout
        self.input = self.process.stdin
        self.output = self.process.stdout
        os.set_blocking(self.input.fileno(), False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.process.returncode is None:
            self.kill()
        self.input.close()
        self.output.close()
        self.log.close()

    def notify(self, method: str, params: Json) -> None:
        """Queues a notification, which goes out as the next wait starts."""
        self.send({"method": method, "params": params})

    def request(self, method: str, params: Json) -> Json:
        """Sends a request, and gives its result."""
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        reply = self.wait_for(f"the reply to `{method}`", self.is_last_reply)
        if "error" in reply:
            raise Failure(f"`{method}` failed: {reply['error']}")
        return reply.get("result")

    def wait_for(self, what: str, is_wanted: Callable[[Json], bool]) -> Json:
        """Gives the first message that is wanted, and answers the server's requests meanwhile."""
        deadline = time.monotonic() + self.timeout
        last = None
        while (remaining := deadline - time.monotonic()) > 0:
            message = self.take_message()
            if message is None:
                if not self.transfer(remaining):
                    raise Failure(f"the server ended before {what}{self.end_of_log()}")
            elif "method" in message and "id" in message:
                self.answer(message)
            elif is_wanted(message):
                return message
            else:
                last = message

        heard = f"; its last message was {json.dumps(last):.400}" if last else ""
        raise Failure(f"waited {self.timeout:g} s for {what}{heard}{self.end_of_log()}")

    def finish(self) -> int:
        """Ends the server, and gives the most bytes of memory that it has held."""
        if sys.platform != "linux":
            return self.kill()

        # On Linux the figure from `wait4` starts at the peak of the parent, which is this client.
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        self.kill()
        if "VmHWM:" not in status:
            raise Failure(f"the server ended after its last answer{self.end_of_log()}")
        kibibytes = status.split("VmHWM:")[1].split()[0]
        return int(kibibytes) * 1024

    def kill(self) -> int:
        """Ends the server, and gives its `ru_maxrss`, which macOS counts in bytes."""
        try:
            os.killpg(self.process.pid, signal.SIGKILL)
        except (ProcessLookupError, PermissionError):
            # macOS says either if the server has ended by itself.
            pass
        _, status, usage = os.wait4(self.process.pid, 0)
        self.process.returncode = os.waitstatus_to_exitcode(status)
        return usage.ru_maxrss

    def is_last_reply(self, message: Json) -> bool:
        return message.get("id") == self.last_id

    def answer(self, request: Json) -> None:
        """Agrees to whatever the server asks, and leaves each setting at its default."""
        result = None
        if request["method"] == "workspace/configuration":
            result = [None] * len(request["params"]["items"])
        self.send({"id": request["id"], "result": result})

    def send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.unsent += b"Content-Length: %d\r\n\r\n%b" % (len(body), body)

    def transfer(self, seconds: float) -> bool:
        """Waits until a pipe is ready, and moves some bytes. Returns whether both are open."""
        writers = [self.input] if self.unsent else []
        readable, writable, _ = select.select([self.output], writers, [], seconds)
        if writable:
            try:
                written = os.write(self.input.fileno(), self.unsent[:CHUNK])
            except BrokenPipeError:
                return False
            del self.unsent[:written]
        if readable:
            chunk = os.read(self.output.fileno(), CHUNK)
            if not chunk:
                return False
            self.unread += chunk
        return True

    def take_message(self) -> Json | None:
        """The next message, if all of it has come."""
        header_end = self.unread.find(b"\r\n\r\n")
        if header_end < 0:
            return None

        start = header_end + len(b"\r\n\r\n")
        try:
            length = self.unread[:header_end].lower().split(b"content-length:")[1].split()[0]
            end = start + int(length)
            if len(self.unread) < end:
                return None
            message = json.loads(self.unread[start:end])
        except (IndexError, ValueError) as error:
            raise Failure(f"this is not the protocol: {bytes(self.unread[:200])!r}") from error
        del self.unread[:end]
        return message

    def end_of_log(self) -> str:
        """The last lines of the server's standard error, to end a message with."""
        self.log.seek(0)
        lines = self.log.read().decode(errors="replace").splitlines()
        return "".join(f"\n  | {line}" for line in lines[-10:])
