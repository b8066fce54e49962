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
# The most flash that inkspec may take in a workload, against the smallest of its peers in the same run.
BUDGETS: dict[str, float] = {"update": 0.5, "frame": 0.7, "clock": 1.25, "async": 0.5, "async_clock": 0.8}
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
        """Those after `start_measuring`, or all if the program does not call it."""
        is_old = "-singlestep" in output(QEMU[0], "-help")
        stepping = ["-singlestep"] if is_old else ["-accel", "tcg,one-insn-per-tb=on"]
        command = [*QEMU, "-kernel", str(self.plain), *stepping, "-d", "exec,nochain", "-D", "/dev/stdout"]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as qemu:
            total = 0
            for line in qemu.stdout or []:
                total = 0 if b"start_measuring" in line else total + line.startswith(b"Trace")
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


def own_flash(program: Program) -> int:
    """The flash that a program takes beyond the stub of its workload."""
    name = program.plain.name
    stub = next((kind for kind in ("async_clock", "async", "clock") if name.startswith(kind)), "update")
    return program.flash() - Program(program.plain.with_name(f"{stub}_stub"), program.counting).flash()


def table(title: str, programs: dict[str, Program], rows: list[tuple[str, str, Callable[[Program], object]]]) -> None:
    """Each row is a heading, a workload, and how to measure it."""
    print(f"\n| {title} | {' | '.join(DRIVERS.values())} |\n|---|{'--:|' * len(DRIVERS)}")
    for heading, workload, measure in rows:
        found = [programs.get(f"{workload}_{driver}") for driver in DRIVERS]
        values = [measure(program) if program else "" for program in found]
        cells = [f"{value:,}" if isinstance(value, int) else str(value) for value in values]
        print(f"| {heading} | {' | '.join(cells)} |", flush=True)


def report(programs: dict[str, Program]) -> None:
    def planes(program: Program) -> int:
        return program.count("bytes") // PLANE_BYTES

    def counted(name: str) -> Callable[[Program], int]:
        return lambda program: program.count(name)

    table("122 x 250", programs, [
        ("Update: flash, bytes", "update", own_flash),
        ("Update: planes written", "update", planes),
        ("Update: instructions for each plane", "update", lambda program: program.instructions() // planes(program)),
        ("Update: bytes on the wire", "update", counted("bytes")),
        ("Update: SPI transactions", "update", counted("transactions")),
        ("Update: driver state, bytes", "update", counted("state")),
        ("Update: panic code", "update", lambda program: "yes" if program.can_panic() else "none"),
        ("Update from a framebuffer: flash, bytes", "frame", own_flash),
        ("Draw: instructions", "draw", Program.instructions),
        ("Clock: flash, bytes", "clock", own_flash),
        ("Clock: bytes on the wire for each minute", "clock", counted("bytes")),
        ("Clock: SPI transactions for each minute", "clock", counted("transactions")),
        ("32 x 16 partial: bytes on the wire", "partial", counted("bytes")),
        ("Async update: flash, bytes", "async", own_flash),
        ("Async update: future, bytes", "async", counted("future")),
        ("Async clock: flash, bytes", "async_clock", own_flash),
    ])
    measures: list[tuple[str, Callable[[Program], object]]] = [
        ("flash, bytes", own_flash),
        ("static RAM, bytes", lambda program: program.section_bytes(".data", ".bss")),
        ("peak stack, bytes", counted("stack")),
        ("bytes on the wire", counted("bytes")),
    ]
    ways = [("Whole frame", "large"), ("Paged, 8 rows", "paged")]
    rows = [(f"{way}: {what}", workload, measure) for way, workload in ways for what, measure in measures]
    table("648 x 480, three inks", programs, rows)

    sleepers = [programs[f"battery_{kind}"] for kind in ("mono", "tracked", "red")]
    print("\n| A partial update after deep sleep | gdey075t7 | The same, `tracked` | gdey042z98 |\n|---|--:|--:|--:|")
    for heading, measure in [
        ("Bytes on the wire", counted("bytes")),
        ("Instructions", Program.instructions),
        ("Flash, bytes", own_flash),
    ]:
        print(f"| {heading} | {' | '.join(f'{measure(program):,}' for program in sleepers)} |", flush=True)
    print(flush=True)
    subprocess.run(["cargo", "run", "--quiet", "--example=battery"], check=True, cwd=CRATE.parents[1])


def check_budget(names: list[str]) -> None:
    subprocess.run(["cargo", "fmt", "--check"], check=True, cwd=CRATE)
    for counting in (False, True):
        cargo(["clippy", "--", "-Dwarnings"], names, counting)
    folder = cargo(["build"], names, counting=False)
    program = {name: Program(folder / name, folder / name) for name in names}
    faults: list[str] = []
    for workload, budget in BUDGETS.items():
        entrants = [driver for driver in DRIVERS if f"{workload}_{driver}" in program]
        sizes = {driver: own_flash(program[f"{workload}_{driver}"]) for driver in entrants}
        ours = sizes.pop("inkspec")
        ratio = ours / min(sizes.values())
        print(f"{workload}: {ours:,} bytes of flash, {ratio:.2f} times the best peer's. The budget is {budget}.")
        if ratio > budget:
            faults.append(f"{workload} is past its budget.")
    # The compiler gives every future a panic for being polled after its end, so that one is the control.
    if not program["async_inkspec"].can_panic():
        faults.append("The search for panic code finds none in a program that has it.")
    for name in names:
        is_ours = name.endswith("_inkspec") or name.startswith("battery")
        if is_ours and not name.startswith("async") and program[name].can_panic():
            faults.append(f"{name} has panic code.")
    if faults:
        sys.exit("\n".join(faults))


def main() -> None:
    names = sorted(path.stem for path in (CRATE / "src" / "bin").glob("*.rs"))
    if sys.argv[1:] == ["budget"]:
        check_budget(names)
        return
    plain, counting = cargo(["build"], names, counting=False), cargo(["build"], names, counting=True)
    report({name: Program(plain / name, counting / name) for name in names})


if __name__ == "__main__":
    main()
