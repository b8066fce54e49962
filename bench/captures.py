"""Measures `inkspec import` on a capture of 100 million samples in each format. See `run`."""

import random
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from generator import BUILT, INKSPEC, run

SAMPLES: int = 100_000_000
NAMES: list[str] = ["CLK", "MOSI", "CS", "DC", "RST", "BUSY"]
CLK, MOSI, CS, DC, RST, BUSY = (1 << bit for bit in range(6))
WIDTH, HEIGHT = 800, 480
UPDATES: int = 20
MOST_SECONDS, MOST_MIB = 30, 200


def command(opcode: int, data: bytes = b"") -> bytes:
    """Four samples to a bit, which is the slowest that an analyser should run."""

    def samples(byte: int, dc: int) -> bytes:
        bits = (RST | BUSY | dc | MOSI * (byte >> bit & 1) for bit in range(7, -1, -1))
        return bytes(level for low in bits for level in (low, low, low | CLK, low | CLK))

    table = [samples(byte, DC) for byte in range(256)]
    return samples(opcode, 0) + b"".join(table[byte] for byte in data) + bytes([RST | BUSY | CS] * 4)


def update() -> bytes:
    """A UC8179's update at 16 MHz, with noise for its picture. The bus is active for 61% of it."""
    idle, wait = bytes([RST | BUSY | CS]), bytes([RST | CS] * 100_000 + [RST | BUSY | CS] * 100)
    noise = random.Random(0).randbytes
    steps = [idle * 100, bytes([BUSY | CS] * 32_000), idle * 320_000, command(0x04), wait, command(0x00, b"\x1f")]
    steps += [command(0x61, WIDTH.to_bytes(2, "big") + HEIGHT.to_bytes(2, "big"))]
    steps += [command(opcode, noise(WIDTH * HEIGHT // 8)) for opcode in (0x10, 0x13)]
    steps += [command(0x12), wait, command(0x02), wait, command(0x07, b"\xa5")]
    return b"".join(steps).ljust(SAMPLES // UPDATES, idle)


def write_sr(path: Path, samples: bytes) -> None:
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(NAMES, 1))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate=16 MHz\n{probes}unitsize=1\n")
        for chunk in range(UPDATES):
            archive.writestr(f"logic-1-{chunk + 1}", samples)


def write_dsl(path: Path, samples: bytes) -> None:
    probes = "".join(f"probe{number} = {name}\n" for number, name in enumerate(NAMES))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("header", f"[header]\ntotal samples = {SAMPLES}\nsamplerate = 16 MHz\n{probes}")
        for channel in range(len(NAMES)):
            digits = samples.translate(bytes(b"01"[level >> channel & 1] for level in range(256)))
            bits = int(digits[::-1], 2).to_bytes(len(samples) // 8, "little")
            for block in range(UPDATES):
                archive.writestr(f"L-{channel}/{block}", bits)


def changes(samples: bytes) -> Iterator[tuple[int, str]]:
    def text(before: int, now: int) -> str:
        return "".join(f" {now >> bit & 1}{chr(33 + bit)}" for bit in range(6) if (before ^ now) >> bit & 1)

    texts = [[text(before, now) for now in range(64)] for before in range(64)]
    before = samples[0] ^ 63
    for same in re.finditer(rb"(.)\1*", samples, re.DOTALL):
        yield same.start(), texts[before][same[0][0]]
        before = same[0][0]


def write_vcd(path: Path, samples: bytes) -> None:
    wires = "".join(f"$var wire 1 {chr(33 + bit)} {name} $end\n" for bit, name in enumerate(NAMES))
    # A time is the update's number and then its own digits, so the text of one update serves for all.
    body = "".join(f"#@{625 * time:010}{text}\n" for time, text in changes(samples))
    with path.open("w") as file:
        file.write(f"$timescale 100 ps $end\n{wires}$enddefinitions $end\n")
        file.writelines(body.replace("@", str(number)) for number in range(UPDATES))


def write_csv(path: Path, samples: bytes) -> None:
    rows = [",".join(str(level >> bit & 1) for bit in range(6)) + "\n" for level in range(64)]
    with path.open("w") as file:
        file.write(f"; Samplerate: 16 MHz\n{','.join(NAMES)}\n")
        file.writelines(["".join(rows[level] for level in samples)] * UPDATES)


WRITERS: dict[str, Callable[[Path, bytes], None]] = {"sr": write_sr, "dsl": write_dsl, "vcd": write_vcd, "csv": write_csv}


def main() -> None:
    # A child counts its parent's memory as its own, so each file is written by a process of its own.
    if sys.argv[1:2] == ["write"]:
        path = Path(sys.argv[2])
        WRITERS[path.suffix[1:]](path, update())
        return
    BUILT.mkdir(parents=True, exist_ok=True)
    run("cargo", "build", "--quiet", "--release", "--package=inkspec-cli")
    print("\n| Format | File | Time | Peak memory |\n|---|--:|--:|--:|")
    for kind in WRITERS:
        path, result = BUILT / f"capture.{kind}", BUILT / "imported.toml"
        run(sys.executable, Path(__file__).resolve(), "write", path)
        cost = run(INKSPEC, "import", path, f"--width={WIDTH}", f"--height={HEIGHT}", "-o", result, "--force")
        mib = cost.peak_kib / 1024
        print(f"| `.{kind}` | {path.stat().st_size / 2**20:,.0f} MiB | {cost.seconds:.1f} s | {mib:.0f} MiB |", flush=True)
        path.unlink()
        if f"has {UPDATES} refreshes" not in result.read_text():
            sys.exit(f"the import of .{kind} missed an update")
        if cost.seconds > MOST_SECONDS or mib > MOST_MIB:
            sys.exit(f".{kind} is over {MOST_SECONDS} s or {MOST_MIB} MiB")


if __name__ == "__main__":
    main()
