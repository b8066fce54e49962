"""Builds each workload for a Cortex-M0, and measures it from its ELF file and in QEMU. See `run`."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

CRATE: Path = Path(__file__).resolve().parent / "firmware"
BUILT: Path = CRATE.parents[1] / "target" / "bench"
DRIVERS: dict[str, str] = {
    "inkspec": "inkspec",
    "waveshare": "epd-waveshare",
    "weact": "weact-studio-epd",
    "epdsi": "epdsi",
}
# 0.8 times the 948 bytes that epd-waveshare took when the target was set.
FLASH_BUDGET: int = 758
PLANE_BYTES: int = 4000
QEMU: list[str] = (
    "qemu-system-arm -M microbit -global nrf51-soc.sram-size=131072 -nographic -nic none "
    "-semihosting-config enable=on,target=native"
).split()


def output(*command: str | Path) -> str:
    done = subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
    return done.stdout


@dataclass
class Program:
    plain: Path
    counting: Path

    def section_bytes(self, *names: str) -> int:
        rows = re.findall(r"\] (\S+) +\S+ +\w+ \w+ (\w+)", output("readelf", "-SW", self.plain))
        return sum(int(size, 16) for name, size in rows if name in names)

    def flash(self) -> int:
        return self.section_bytes(".text", ".rodata", ".data")

    def can_panic(self) -> bool:
        return re.search(r"panic|rust_begin_unwind", output("readelf", "-sW", self.plain)) is not None

    def count(self, name: str) -> int:
        lines = output(*QEMU, "-kernel", self.counting).splitlines()
        return int(dict(line.split() for line in lines)[name])

    def instructions(self) -> int:
        is_old = "-singlestep" in output(QEMU[0], "-help")
        stepping = ["-singlestep"] if is_old else ["-accel", "tcg,one-insn-per-tb=on"]
        command = [*QEMU, "-kernel", str(self.plain), *stepping, "-d", "exec,nochain", "-D", "/dev/stdout"]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as qemu:
            total = sum(line.startswith(b"Trace") for line in qemu.stdout or [])
        if qemu.returncode != 0:
            sys.exit(f"{self.plain.name} failed")
        return total


def cargo(action: list[str], names: list[str], counting: bool) -> Path:
    """Runs cargo on these workloads, and returns where their programs are."""
    folder = BUILT / ("counting" if counting else "plain")
    for is_async in (False, True):
        chosen = [f"--bin={name}" for name in names if name.startswith("async") == is_async]
        features = ["blocking"] * (not is_async) + ["counting"] * counting
        flags = ["--quiet", "--release", f"--features={','.join(features)}", *chosen]
        command = ["bash", "-c", 'cross "$@"', "cross", action[0], *flags, *action[1:]]
        if chosen:
            subprocess.run(command, check=True, cwd=CRATE, env={**os.environ, "CARGO_TARGET_DIR": str(folder)})
    return folder / "thumbv6m-none-eabi" / "release"


def table(title: str, programs: dict[str, Program], rows: list[tuple[str, str, Callable[[Program], object]]]) -> None:
    """Each row is a heading, a workload, and how to measure it."""
    print(f"\n| {title} | {' | '.join(DRIVERS.values())} |\n|---|{'--:|' * len(DRIVERS)}")
    for heading, workload, measure in rows:
        found = [programs.get(f"{workload}_{driver}") for driver in DRIVERS]
        values = [measure(program) if program else "" for program in found]
        cells = [f"{value:,}" if isinstance(value, int) else str(value) for value in values]
        print(f"| {heading} | {' | '.join(cells)} |", flush=True)


def report(programs: dict[str, Program]) -> None:
    def flash(program: Program) -> int:
        stub = "async_stub" if program.plain.name.startswith("async") else "update_stub"
        return program.flash() - programs[stub].flash()

    def planes(program: Program) -> int:
        return program.count("bytes") // PLANE_BYTES

    def counted(name: str) -> Callable[[Program], int]:
        return lambda program: program.count(name)

    table("122 x 250", programs, [
        ("Update: flash, bytes", "update", flash),
        ("Update: planes written", "update", planes),
        ("Update: instructions for each plane", "update", lambda program: program.instructions() // planes(program)),
        ("Update: bytes on the wire", "update", counted("bytes")),
        ("Update: SPI transactions", "update", counted("transactions")),
        ("Update: fixed delays, ms", "update", lambda program: f"{program.count('delay') / 1000:g}"),
        ("Update: driver state, bytes", "update", counted("state")),
        ("Update: panic code", "update", lambda program: "yes" if program.can_panic() else "none"),
        ("Update from a `Frame`, with its `clear`: flash, bytes", "frame", flash),
        ("Draw: instructions", "draw", Program.instructions),
        ("32 x 16 partial: bytes on the wire", "partial", counted("bytes")),
        ("32 x 16 partial: flash with the full refresh, bytes", "partial", flash),
        ("Async update: flash, bytes", "async", flash),
        ("Async update: future, bytes", "async", counted("future")),
    ])
    measures: list[tuple[str, Callable[[Program], object]]] = [
        ("flash, bytes", flash),
        ("static RAM, bytes", lambda program: program.section_bytes(".data", ".bss")),
        ("peak stack, bytes", counted("stack")),
        ("bytes on the wire", counted("bytes")),
    ]
    ways = [("Whole frame", "large"), ("Paged, 8 rows", "paged")]
    rows = [(f"{way}: {what}", workload, measure) for way, workload in ways for what, measure in measures]
    table("648 x 480, three inks", programs, rows)


def check_budget(names: list[str]) -> None:
    subprocess.run(["cargo", "fmt", "--check"], check=True, cwd=CRATE)
    for counting in (False, True):
        cargo(["clippy", "--", "-Dwarnings"], names, counting)
    # The compiler gives every future a panic for being polled after its end, so that one is the control.
    ours = ["update_inkspec", "frame_inkspec", "partial_inkspec", "everything_inkspec"]
    folder = cargo(["build"], [*ours, "update_stub", "async_inkspec"], counting=False)
    program = {name: Program(folder / name, folder / name) for name in names}
    flash = program["update_inkspec"].flash() - program["update_stub"].flash()
    print(f"The update takes {flash} bytes of flash, of a budget of {FLASH_BUDGET}.")
    if not program["async_inkspec"].can_panic():
        sys.exit("The search for panic code finds none in a program that has it.")
    panicking = [name for name in ours if program[name].can_panic()]
    if flash > FLASH_BUDGET or panicking:
        sys.exit(f"Past the budget, or panic code in: {panicking}")


def main() -> None:
    names = sorted(path.stem for path in (CRATE / "src" / "bin").glob("*.rs"))
    if sys.argv[1:] == ["budget"]:
        check_budget(names)
        return
    plain, counting = cargo(["build"], names, counting=False), cargo(["build"], names, counting=True)
    report({name: Program(plain / name, counting / name) for name in names})


if __name__ == "__main__":
    main()
