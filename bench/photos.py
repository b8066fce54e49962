"""Measures dithering beside epaper-dithering, on three photos that scikit-image ships. See `run`."""

import resource
import subprocess
import sys
import time
from pathlib import Path

import epaper_dithering
import numpy
from numpy.typing import NDArray
from PIL import Image, ImageOps
from scipy.ndimage import gaussian_filter
from skimage import color, data

ROOT: Path = Path(__file__).resolve().parents[1]
BUILT: Path = ROOT / "target" / "bench"
PANEL: str = "gdep073e01"
SIZE: tuple[int, int] = (800, 480)
PHOTOS: list[str] = ["astronaut", "coffee", "rocket"]
BLUR_PIXELS: float = 2.0
REPEATS: int = 3
PURE: dict[str, tuple[int, int, int]] = {
    "black": (0, 0, 0),
    "white": (255, 255, 255),
    "yellow": (255, 255, 0),
    "red": (255, 0, 0),
    "blue": (0, 0, 255),
    "green": (0, 255, 0),
}
SRGB_TO_XYZ: NDArray = numpy.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
# Both contenders dither towards the first. The second shows what another panel of that kind would cost.
MEASURED: list[epaper_dithering.ColorPalette] = [
    epaper_dithering.SPECTRA_7_3_6COLOR,
    epaper_dithering.SPECTRA_7_3_6COLOR_V2,
]
PEERS: dict[str, dict[str, float | bool]] = {
    "epaper-dithering, by default": {},
    "The same with full tone compression": {"tone": 1.0},
    "With that and direct binary search": {"tone": 1.0, "dbs": True},
}


def linear(levels: NDArray) -> NDArray:
    parts = levels / 255
    return numpy.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)


def from_a_distance(light: NDArray) -> NDArray:
    return color.xyz2lab(gaussian_filter(light, (BLUR_PIXELS, BLUR_PIXELS, 0)) @ SRGB_TO_XYZ.T)


def colour_error(photo: Image.Image, inks: NDArray, palette: epaper_dithering.ColorPalette) -> float:
    """`inks` holds, for each pixel, the place of its ink in `PURE`."""
    colours = linear(numpy.array([palette.colors[name] for name in PURE]))
    glass = colours[inks] / linear(numpy.array(palette.colors["white"]))
    return float(color.deltaE_ciede2000(from_a_distance(linear(numpy.asarray(photo))), from_a_distance(glass)).mean())


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ours(inkspec: str, photo: Image.Image) -> tuple[NDArray, float]:
    source, shown = BUILT / "photo.png", BUILT / "glass.png"
    photo.save(source)
    times: list[float] = []
    for _ in range(REPEATS):
        start = children_seconds()
        subprocess.run([inkspec, "convert", PANEL, source, "--out", "-"], check=True, stdout=subprocess.DEVNULL)
        times.append(children_seconds() - start)
    subprocess.run([inkspec, "show", PANEL, source, "--out", shown], check=True, stderr=subprocess.DEVNULL)
    pixels = numpy.asarray(Image.open(shown).convert("RGB"))
    return (pixels[:, :, None] == numpy.array(list(PURE.values()))).all(axis=3).argmax(axis=2), min(times)


def theirs(options: dict[str, float | bool], photo: Image.Image) -> tuple[NDArray, float]:
    assert list(MEASURED[0].colors) == list(PURE)
    start = time.process_time()
    dithered = epaper_dithering.dither_image(photo, MEASURED[0], **options)
    return numpy.asarray(dithered), time.process_time() - start


def print_row(title: str, photos: list[Image.Image], results: list[tuple[NDArray, float]]) -> None:
    errors = [[colour_error(photo, inks, palette) for photo, (inks, _) in zip(photos, results)] for palette in MEASURED]
    figures = [*errors[0], *map(numpy.mean, errors)]
    slowest = max(seconds for _, seconds in results)
    print(f"| {title} | {' | '.join(f'{figure:.1f}' for figure in figures)} | {slowest:.2f} s |", flush=True)


def main(inkspec: str) -> None:
    BUILT.mkdir(parents=True, exist_ok=True)
    photos = [ImageOps.fit(Image.fromarray(getattr(data, name)()), SIZE) for name in PHOTOS]
    print(f"\n| Mean CIEDE2000 | {' | '.join(PHOTOS)} | All three | On another panel | Time |\n|---|{'--:|' * 6}")
    print_row("inkspec", photos, [ours(inkspec, photo) for photo in photos])
    for title, options in PEERS.items():
        print_row(title, photos, [theirs(options, photo) for photo in photos])


if __name__ == "__main__":
    main(sys.argv[1])
