"""A gray texture divided into parts, after Shenas and Interrante (2005), section 3.

Directions are in degrees, counterclockwise from the horizontal as the image is seen.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from twotone_vl.data.tables.frames import Floats, Ints

Foreground = Literal["light", "dark", "all"]
Mask = NDArray[np.bool_]

DIRECTIONS = (90, 0, 45, 135)  # the order in which variables take them, as in the paper's map
BACKGROUND = -1
LEAST_SHARE = 0.06  # of the foreground, for a direction to count as one of the texture's own
_NEIGHBOURS = np.ones((3, 3), dtype=bool)


def by_intensity(gray: Floats, count: int, seed: int) -> Ints:
    """Parts 0 (darkest) to `count` - 1, whose sizes differ by at most one pixel. Ties are split at random."""
    shuffled = np.random.default_rng(seed).permutation(gray.size)
    parts = np.empty(gray.size, dtype=int)
    parts[shuffled[np.argsort(gray.ravel()[shuffled], kind="stable")]] = np.arange(gray.size) * count // gray.size
    return parts.reshape(gray.shape)


def wavelength(gray: Floats) -> float:
    """The spacing, in pixels, at which the texture varies most."""
    power = np.abs(fft.fft2(gray - gray.mean())) ** 2
    radius = _frequencies(gray.shape)[0]
    tried = np.geomspace(3, max(4, min(gray.shape) / 4), 24)
    return float(tried[np.argmax([(power * _band(radius, length) ** 4).sum() for length in tried])])


def by_orientation(gray: Floats, foreground: Foreground = "light", *, seamless: bool = False) -> Ints:
    """Each pixel's direction, or `BACKGROUND`. A `seamless` texture continues at its opposite edge."""
    length = wavelength(gray)
    margin = int(3 * length)
    padded = np.pad(gray, margin, "wrap") if seamless else np.pad(gray, margin, constant_values=gray.mean())
    inner = np.s_[margin:-margin, margin:-margin]
    front = find_foreground(gray, foreground, length)
    if not front.any():
        return np.full(gray.shape, BACKGROUND)
    energy = steerable_energy(padded, length)[:, *inner]
    strongest = energy.argmax(axis=0)
    own = np.flatnonzero(np.bincount(strongest[front], minlength=4) >= LEAST_SHARE * front.sum())
    means = energy[own].mean(axis=(1, 2), keepdims=True)  # a faint warp gets its share beside a bold weft
    strongest = (energy[own] / np.maximum(means, means.max() / 4)).argmax(axis=0)
    votes = np.array([_tidy(strongest == i, length, "wrap" if seamless else "nearest") for i in range(len(own))])
    winner = np.where(votes.max(axis=0) > 0.05, votes.argmax(axis=0), strongest)
    return np.where(front, np.array(DIRECTIONS)[own][winner], BACKGROUND)


def find_foreground(gray: Floats, foreground: Foreground, length: float) -> Mask:
    """Regions grown from the pixels beyond Otsu's threshold, through their neighbours that are nearly so."""
    if foreground == "all":
        return np.ones(gray.shape, dtype=bool)
    even = gray - ndimage.gaussian_filter(gray, 2 * length)  # without the lighting
    even = ndimage.gaussian_filter(even if foreground == "light" else -even, length / 24)
    if np.ptp(even) < 1e-9:
        return np.zeros(gray.shape, dtype=bool)
    threshold = _otsu(even)
    nearly = threshold - (threshold - even[even <= threshold].mean()) / 3
    return ndimage.binary_propagation(even > threshold, _NEIGHBOURS, mask=even > nearly)


def _otsu(values: Floats) -> float:
    """The threshold with the most variance between the two sides."""
    counts, edges = np.histogram(values, 128)
    below, sums = counts.cumsum()[:-1], (counts * edges[1:]).cumsum()
    between = (sums[-1] * below / values.size - sums[:-1]) ** 2 / (below * (values.size - below))
    return float(edges[1:-1][between >= between.max() * (1 - 1e-9)].mean())


def steerable_energy(gray: Floats, length: float) -> Floats:
    """The local energy in each of `DIRECTIONS`, summed over two scales an octave apart.

    The filters are those of the steerable pyramid (Simoncelli and Freeman 1995): a raised-cosine band of radii times
    the cube of a cosine of the angle. Keeping half of the plane gives each its quadrature twin, so that the energy is
    as high on a stripe's middle as on its edge.
    """
    spectrum = fft.fft2(gray - gray.mean())
    radius, angle = _frequencies(gray.shape)
    bands = [spectrum * _band(radius, scale) for scale in (length, length / 2)]
    energies = []
    for direction in DIRECTIONS:
        wedge = np.maximum(np.cos(angle - np.radians(direction + 90)), 0) ** 3  # stripes vary across their direction
        energies.append(
            ndimage.gaussian_filter(sum(np.abs(fft.ifft2(band * wedge)) ** 2 for band in bands), length / 8)
        )
    return np.array(energies)


def _frequencies(shape: tuple[int, ...]) -> tuple[Floats, Floats]:
    up, right = -fft.fftfreq(shape[0])[:, None], fft.fftfreq(shape[1])
    return np.maximum(np.hypot(up, right), 1e-9), np.arctan2(up, right)


def _band(radius: Floats, length: float) -> Floats:
    return np.cos(np.pi / 2 * np.clip(np.log2(radius * length), -1, 1))


def _tidy(mask: Mask, length: float, edges: str) -> Floats:
    """One direction's blobs, with the small ones removed and the near ones merged, smoothed."""
    blobs, _ = ndimage.label(mask, _NEIGHBOURS)
    kept = mask & (np.bincount(blobs.ravel()) >= length**2 / 6)[blobs]
    reach = 2 * int(length / 8) + 1
    merged = ndimage.grey_closing(kept.astype(float), size=reach, mode=edges)
    return ndimage.gaussian_filter(merged, length / 8, mode=edges)


def subdivide(mask: Mask, direction: int, count: int, length: float) -> Ints:
    """Sections 0 to `count` - 1 of one direction's pixels, in the order of `np.nonzero(mask)`.

    Each blob is shared equally: as strands about `length` wide if it is wide enough, and else in lengths.
    """
    reach = 2 * int(length / 5) + 1
    joined = ndimage.grey_closing(mask, size=reach)  # neighbouring threads are one blob; touching corners are not
    cores, found = ndimage.label(ndimage.grey_opening(joined, size=reach))
    distances, nearest = ndimage.distance_transform_edt(cores == 0, return_indices=True)
    thin = mask & (distances > reach) if found else mask
    blobs = np.where(thin, found + ndimage.label(thin, _NEIGHBOURS)[0], cores[tuple(nearest)])
    down, right = np.nonzero(mask)
    cosine, sine = np.round([np.cos(np.radians(direction)), np.sin(np.radians(direction))], 9)
    along, across = right * cosine - down * sine, right * sine + down * cosine
    sections, blob_of = np.zeros(len(down), dtype=int), blobs[mask]
    for turn, (members,) in enumerate(ndimage.value_indices(blob_of).values()):
        extent = np.ptp(along[members]) + 1
        wide = len(members) / extent >= 0.35 * count * length
        first, second = (across[members], along[members]) if wide else (along[members], across[members])
        pieces = count * max(1, int(np.ptp(first) / (count * length) + 0.3))
        ranks = np.argsort(np.lexsort((second, first.round(6))))
        sections[members] = (ranks * pieces // len(members) + (turn if len(members) < 4 * count else 0)) % count
    threads = ndimage.label(mask)[0][mask]  # one that is nearly all in a section goes there whole
    votes = np.bincount(threads * count + sections, minlength=(threads.max() + 1) * count).reshape(-1, count)
    return np.where((votes.max(axis=1) > 0.7 * votes.sum(axis=1))[threads], votes.argmax(axis=1)[threads], sections)
