"""What the measurements play."""

from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from .base import MeasureError, Samples


def recording(path: Path, rate: int) -> Samples:
    """The first channel of an audio file, at `rate`."""
    if not path.is_file():
        raise MeasureError(f"there is no file {path}")
    try:
        samples, recorded_at = soundfile.read(path, always_2d=True)
    except RuntimeError as error:
        raise MeasureError(f"{path} cannot be read as audio") from error
    if not (np.isfinite(samples).all() and samples[:, 0].any()):
        raise MeasureError(f"{path} is empty, silent or has samples that are not finite")
    return np.asarray(signal.resample_poly(samples[:, 0], rate, recorded_at, window=("kaiser", 12)))


def excerpt(samples: Samples, start: float, peak_volts: float, rate: int, seconds: float = 0.2) -> Samples:
    """A piece of some playing, faded in from silence and scaled to a peak voltage."""
    piece = samples[int(start * rate):][: int(seconds * rate)]
    piece = piece * np.sin(np.pi / 2 * np.clip(np.arange(len(piece)) / (0.004 * rate) - 0.5, 0, 1)) ** 2
    return np.asarray(piece * peak_volts / np.abs(piece).max())


def sine(hertz: float, peak_volts: float, frames: int, rate: int) -> Samples:
    return peak_volts * np.sin(2 * np.pi * hertz * np.arange(frames) / rate)
