"""The small pictures that a committed notebook stores, and when one has changed."""

import base64
import io
from collections.abc import Iterable
from functools import reduce

import numpy as np
from PIL import Image, ImageChops, ImageFilter

# Of the size at which figures are drawn, 180 dots an inch.
SCALE = 0.6
# How far a color may stray, of 255: a little anywhere, and a share of the contrast at an edge,
# where antialiasing differs between machines.
FLAT, EDGE = 4, 0.21


def _open(text: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(text)))


def decode(text: str) -> Image.Image:
    picture = _open(text)
    if picture.has_transparency_data:
        # Black labels on no background would vanish on a dark page.
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    return picture.convert("RGB")


def _largest(pixels: np.ndarray) -> np.ndarray:
    """Over the three channels; many times faster than max(axis=2)."""
    return reduce(np.maximum, pixels.transpose(2, 0, 1))


def _contrast(picture: Image.Image, reach: int) -> np.ndarray:
    """The range of color within `reach` pixels of each pixel."""
    low = high = np.pad(np.asarray(picture), [(reach, reach), (reach, reach), (0, 0)], "edge")
    for _ in range(2 * reach):
        low, high = np.minimum(low[1:], low[:-1]), np.maximum(high[1:], high[:-1])
        low, high = np.minimum(low[:, 1:], low[:, :-1]), np.maximum(high[:, 1:], high[:, :-1])
    return _largest(high - low)


def _encode(picture: Image.Image) -> str:
    """A PNG with just enough colors that no pixel strays nearly as far as it may."""
    pixels = np.asarray(picture)
    codes = (pixels @ np.array([65536, 256, 1])).ravel()
    _, first, place, count = np.unique(
        codes, return_index=True, return_inverse=True, return_counts=True
    )
    colors = pixels.reshape(-1, 3)[first].T.astype(np.int16)
    allowed = np.full(len(first), np.inf)
    np.minimum.at(allowed, place, (FLAT / 2 + EDGE * 0.6 * _contrast(picture, 1)).ravel())
    weight = np.sqrt(count) / allowed**2
    palette: list[int] = []
    error, entry = np.full(len(first), 256), np.zeros(len(first), np.uint8)
    while len(palette) < 256 and (far := error > allowed).any():
        # Common colors go first, so that the paper and the fills are exact.
        new = int(np.argmax(far * weight * error**2))
        distance = np.abs(colors - colors[:, [new]]).max(axis=0)
        entry[distance < error] = len(palette)
        error = np.minimum(error, distance)
        palette.append(new)
    small = Image.frombytes("P", picture.size, entry[place].tobytes())
    small.putpalette(colors[:, palette].T.astype(np.uint8).tobytes())
    small.save(file := io.BytesIO(), "PNG", optimize=True)
    return base64.b64encode(file.getvalue()).decode()


def _alike(old: Image.Image, new: Image.Image) -> bool:
    """Whether two pictures of one size differ by antialiasing at most.

    Antialiasing moves ink between adjacent pixels, so a slight blur all but cancels it. A changed
    digit, point or shade adds or removes ink, and survives the blur.
    """
    blur = ImageFilter.GaussianBlur(0.8)
    moved = _largest(np.asarray(ImageChops.difference(old.filter(blur), new.filter(blur))))
    return bool((moved <= FLAT + EDGE * np.minimum(_contrast(old, 2), _contrast(new, 2))).all())


def to_store(drawn: Image.Image, earlier: Iterable[str]) -> str:
    """The first of the earlier pictures that still shows what was drawn, or else a new one."""
    size = round(drawn.width * SCALE), round(drawn.height * SCALE)
    small = drawn.resize(size, Image.Resampling.HAMMING)
    same_size = (text for text in earlier if _open(text).size == size)
    return next((text for text in same_size if _alike(decode(text), small)), "") or _encode(small)
