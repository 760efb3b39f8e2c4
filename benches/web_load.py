#!/usr/bin/env python3
"""Loads `ys --serve` with concurrent clients on loopback, and reports errors and its memory.

It starts its own server and records one whole consultation. Each client then repeats those requests
with no pause, and any response that differs from the recorded one is an error. Linux only.
"""

import argparse
import asyncio
import json
import subprocess
import sys
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOST = "127.0.0.1"
TIMEOUT_SECONDS = 30
SAMPLES = 10
# Answers that take examples/fmla.ys a long way: the first whose type and words fit the fact.
REPLIES: list[tuple[str, str, object]] = [
    ("boolean", "Federal", False),
    ("boolean", "", True),
    ("date", "", "2025-05-01"),
    ("gender", "", "female"),
    ("string", "", "Lee"),
    ("number", "hours", "1500"),
    ("", "taken", "2"),
    ("", "", "60"),
]

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]
Script = list[tuple[bytes, bytes]]


@dataclass
class Tally:
    latencies: list[float] = field(default_factory=list)
    errors: Counter[str] = field(default_factory=Counter)


async def exchange(connection: Connection, body: bytes) -> tuple[int, bytes]:
    reader, writer = connection
    writer.write(
        f"POST /api/consult HTTP/1.1\r\nHost: {HOST}\r\nContent-Type: application/json\r\n"
        f"Content-Length: {len(body)}\r\n\r\n".encode()
        + body
    )
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    length = int(head.partition(b"content-length:")[2].split()[0])
    return int(head.split()[1]), await reader.readexactly(length)


async def record(port: int) -> Script:
    connection = await asyncio.open_connection(HOST, port)
    request: dict[str, object] = {"clock": "2025-03-20T12:00:00Z", "seed": 1}
    script: Script = []
    while True:
        body = json.dumps(request).encode()
        status, response = await exchange(connection, body)
        turn = json.loads(response)
        if status != 200 or turn["refusal"]:
            raise RuntimeError(f"A stock answer was not taken: {request}")
        script.append((body, response))
        question = turn["question"]
        if question is None:
            connection[1].close()
            return script
        choices = [choice["value"] for choice in question["choices"]]
        fitting = [
            reply
            for kind, words, reply in REPLIES
            if kind in question["type"] and words in question["fact"]
        ]
        value = [*choices, *fitting][0]
        request = {**turn["state"], "answer": {"fact": question["fact"], "value": value}}


async def client(port: int, script: Script, step: int, end: float, tally: Tally) -> None:
    connection = None
    while (start := time.monotonic()) < end:
        body, expected = script[step % len(script)]
        step += 1
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                connection = connection or await asyncio.open_connection(HOST, port)
                status, response = await exchange(connection, body)
        except (OSError, EOFError) as error:
            tally.errors[type(error).__name__] += 1
            connection = None
            await asyncio.sleep(0.1)
            continue
        tally.latencies.append(time.monotonic() - start)
        if response != expected:
            tally.errors[f"unexpected response with status {status}"] += 1
    if connection:
        connection[1].close()


def resident_mebibytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmRSS:")[2].split()[0]) / 1024


async def measure(port: int, pid: int, clients: int, seconds: float) -> bool:
    script = await asyncio.wait_for(record(port), TIMEOUT_SECONDS)
    print(f"{clients} clients, each repeating a consultation of {len(script)} requests")
    print("seconds  requests  errors  server MiB")
    tally, start = Tally(), time.monotonic()
    running = asyncio.gather(
        *(client(port, script, first, start + seconds, tally) for first in range(clients))
    )
    for sample in range(SAMPLES + 1):
        await asyncio.sleep(start + seconds * sample / SAMPLES - time.monotonic())
        print(
            f"{time.monotonic() - start:7.0f}{len(tally.latencies):10}"
            f"{tally.errors.total():8}{resident_mebibytes(pid):12.1f}"
        )
    await running
    times = sorted(tally.latencies) or [0.0]
    print(
        f"{len(tally.latencies) / (time.monotonic() - start):.0f} requests a second; "
        f"median {times[len(times) // 2] * 1000:.0f} ms, "
        f"99th percentile {times[len(times) * 99 // 100] * 1000:.0f} ms; "
        f"{tally.errors.total()} errors"
    )
    for cause, count in tally.errors.items():
        print(f"  {count} of {cause}")
    return not tally.errors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ys", type=Path, default=ROOT / "target/release/ys")
    parser.add_argument("--clients", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    command = [arguments.ys, f"--serve={HOST}:0", ROOT / "examples/fmla.ys"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            announcement = server.stdout.readline() if server.stdout else ""
            if not announcement:
                sys.exit("The server did not start.")
            port = int(announcement.rstrip("/\n").rpartition(":")[2])
            is_clean = asyncio.run(measure(port, server.pid, arguments.clients, arguments.seconds))
        finally:
            server.terminate()
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main())
