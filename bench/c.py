"""Measures the C driver's flash and RAM on a Cortex-M0 and an AVR. See `run`."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parents[1]
FOLDER: Path = ROOT / "target" / "bench" / "c"
PANEL: str = "waa0213a2aaa6nxxx000"
# For a full update on the Cortex-M0.
MOST_FLASH: int = 1500
COMMON: str = "-std=c99 -Os -Wall -Wextra -pedantic -Werror -ffunction-sections -fdata-sections -Wl,--gc-sections"
# The AVR is an ATmega2560, since the frame does not fit the RAM of a smaller one.
TARGETS: dict[str, tuple[str, str]] = {
    "Cortex-M0": ("arm-none-eabi", "-mcpu=cortex-m0 -mthumb --specs=nano.specs -nostartfiles -Wl,-e,main"),
    "AVR": ("avr", "-mmcu=atmega2560"),
}
WORKLOADS: dict[str, str] = {
    "A full update": "",
    "The same with `-flto`": "-flto",
    "A full update, a filled rectangle and a partial update": "-DPARTIAL",
}


@dataclass
class Size:
    flash: int
    ram: int


def size(target: str, flags: str) -> Size:
    prefix, own = TARGETS[target]
    program = FOLDER / "program.elf"
    sources = [ROOT / "bench" / "c" / "update.c", *sorted(FOLDER.glob("*.c"))]
    options = f"{COMMON} {own} {flags}".split()
    subprocess.run([f"{prefix}-gcc", *options, "-I", FOLDER, *sources, "-o", program], check=True)
    table = subprocess.run([f"{prefix}-size", program], check=True, capture_output=True, text=True).stdout
    text, data, zeroed = map(int, table.splitlines()[1].split()[:3])
    return Size(text + data, data + zeroed)


def added(target: str, flags: str) -> Size:
    whole, baseline = size(target, flags), size(target, f"{flags} -DBASELINE")
    return Size(whole.flash - baseline.flash, whole.ram - baseline.ram)


def main() -> None:
    FOLDER.parent.mkdir(parents=True, exist_ok=True)
    generate = ["generate", PANEL, "--lang", "c", "--name", "panel", "-o", str(FOLDER)]
    subprocess.run(["cargo", "run", "--quiet", "--bin", "inkspec", "--", *generate], cwd=ROOT, check=True)
    print("| Bytes | " + " | ".join(f"{target} flash | {target} RAM" for target in TARGETS) + " |")
    print("|---|" + "--:|--:|" * len(TARGETS))
    for name, flags in WORKLOADS.items():
        sizes = [added(target, flags) for target in TARGETS]
        print(f"| {name} | " + " | ".join(f"{one.flash:,} | {one.ram:,}" for one in sizes) + " |")
    if added("Cortex-M0", "").flash > MOST_FLASH:
        sys.exit(f"a full update takes more than {MOST_FLASH} bytes of flash on the Cortex-M0")


if __name__ == "__main__":
    main()
