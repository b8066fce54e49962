"""Measures the generator. Times are CPU time, which other work on the machine disturbs least. See `run`."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parents[1]
BUILT: Path = ROOT / "target" / "bench"
COLD: Path = ROOT / "bench" / "cold"
INKSPEC: Path = ROOT / "target" / "release" / "inkspec"
PANEL: str = "waa0213a2aaa6nxxx000"
REPEATS: int = 5
COLD_REPEATS: int = 3
EXPANSIONS: list[tuple[str, str, int]] = [
    ("One expansion of `panel!`, unoptimised as Cargo builds it", "macro", 0),
    ("The same with `build-override.opt-level = 2`", "macro", 2),
    ("rustc's share of either, for the derives in that code", "generated", 0),
]
COLD_BUILDS: dict[str, str] = {
    "macro": "`panel!`",
    "device-driver": "the `device-driver` macro, with one register",
    "generated": "`inkspec generate` output",
    "epdsi": "epdsi",
}


@dataclass(order=True)
class Cost:
    seconds: float
    peak_kib: int


def run(*command: str | Path, folder: Path = ROOT, **variables: str) -> Cost:
    environment = {**os.environ, "GENERATED_DRIVER": str(BUILT / "panel.rs"), **variables}
    child = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    errors = child.stderr.read() if child.stderr else b""
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(errors.decode())
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)


def best(*command: str | Path) -> Cost:
    return min(run(*command) for _ in range(REPEATS))


def expansion_seconds(package: str, opt_level: int) -> float:
    """What rustc spends on expanding all macros, with procedural ones built at this level."""
    times: list[float] = []
    variables = {
        "RUSTC_BOOTSTRAP": "1",
        "CARGO_TARGET_DIR": str(BUILT / "expansion"),
        "CARGO_INCREMENTAL": "0",
        "CARGO_PROFILE_DEV_BUILD_OVERRIDE_OPT_LEVEL": str(opt_level),
        "GENERATED_DRIVER": str(BUILT / "panel.rs"),
    }
    for _ in range(REPEATS):
        (COLD / package / "src" / "lib.rs").touch()
        command = ["cargo", "rustc", "--quiet", "--profile=check", f"--package=cold-{package}", "--", "-Ztime-passes"]
        done = subprocess.run(command, cwd=COLD, env={**os.environ, **variables}, check=True, capture_output=True, text=True)
        times += [float(time) for time in re.findall(r"time: +([\d.]+);.*\tmacro_expand_crate", done.stderr)]
    return min(times)


def cold_build(package: str) -> Cost:
    shutil.rmtree(BUILT / "cold", ignore_errors=True)
    return run("cargo", "build", f"--package=cold-{package}", folder=COLD, CARGO_TARGET_DIR=str(BUILT / "cold"))


def stretched(times: int) -> Path:
    """A panel of so many times the size of the largest file in the catalogue."""
    largest = max((ROOT / "panels").glob("*/*.toml"), key=lambda path: path.stat().st_size).stat().st_size
    text = f'format = 1\nextends = "{PANEL}"\n[panel]\nid = "stretched"\n'
    steps: list[str] = []
    while len(text) + sum(map(len, steps)) < times * largest:
        number = len(steps)
        if number < 2 * times:
            ranges = '[{ first = 0, last = 200, from = "1 V", step = "0.05 V" }]'
            text += f"[tables.t{number}]\nranges = {ranges}\n[commands.c{number}]\nopcode = {0x50 + number}\n"
            text += f'layout = ["level[7:0]"]\nfields.level.table = "t{number}"\n'
        steps.append(f'{{ c{number % (2 * times)} = {{ level = "{1 + number % (2 * times) % 9} V" }}, note = "Step {number}." }},\n')
    path = BUILT / f"stretched-{times}.toml"
    path.write_text(f'{text}[modes.full]\nsetup = [\n{"".join(steps)}]\n')
    return path


def lint() -> None:
    run("cargo", "run", "--quiet", "--package=inkspec-cli", "--", "generate", PANEL, "-o", BUILT / "panel.rs")
    run("cargo", "fmt", "--check", folder=COLD)
    run("cargo", "clippy", "--", "-Dwarnings", folder=COLD, CARGO_TARGET_DIR=str(ROOT / "target"))


def main() -> None:
    BUILT.mkdir(parents=True, exist_ok=True)
    if sys.argv[1:] == ["lint"]:
        lint()
        return
    run("cargo", "build", "--quiet", "--release", "--package=inkspec-cli")
    run(INKSPEC, "generate", PANEL, "-o", BUILT / "panel.rs")
    run("cargo", "fetch", folder=COLD)
    files = len(list((ROOT / "panels").glob("*/**/*.toml")))
    print("\n| Generator | Cost |\n|---|--:|")
    print(f"| `check` of the catalogue's {files} descriptions | {best(INKSPEC, 'check').seconds:.2f} s |")
    for title, package, opt_level in EXPANSIONS:
        print(f"| {title} | {expansion_seconds(package, opt_level) * 1000:.0f} ms |", flush=True)
    # The contenders take turns, so that a slow spell of the machine falls on all alike.
    rounds = [[cold_build(package) for package in COLD_BUILDS] for _ in range(COLD_REPEATS)]
    cold = {package: min(costs).seconds for package, costs in zip(COLD_BUILDS, zip(*rounds))}
    for package, title in COLD_BUILDS.items():
        print(f"| Cold build, by {title} | {cold[package]:.1f} s |", flush=True)
    for times in (1, 10):
        path = stretched(times)
        cost = best(INKSPEC, "generate", path)
        size = path.stat().st_size // 1024
        print(f"| `generate` from {size} KiB of TOML | {cost.seconds * 1000:.0f} ms, {cost.peak_kib / 1024:.0f} MiB |")
    if cold["macro"] >= cold["device-driver"]:
        sys.exit("The cold build by `panel!` must take less time than device-driver's.")


if __name__ == "__main__":
    main()
