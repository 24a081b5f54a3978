"""What the modules of this package share."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import numpy.typing as npt

Samples = npt.NDArray[np.float64]
Controls = Mapping[str, float]

ROOT = Path(__file__).resolve().parents[3]
CACHE = ROOT / "build" / "measure"


class MeasureError(Exception):
    """Something that a measurement needs is missing or failed. The message is one line, for the user."""


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write to, which becomes `path` only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}-{path.name}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
