"""Runs a mono or stereo LV2 plugin over numpy arrays. Plugins come from LV2_PATH, then from the system."""

import ctypes
import functools
import hashlib
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from .base import CACHE, MeasureError, Samples, replacing

MONO = "urn:verdigris:mono"
STEREO = "urn:verdigris:stereo"
BASELINE = "urn:verdigris:baseline"
GXTS9 = "http://guitarix.sourceforge.net/plugins/gxts9#ts9sim"


@functools.cache
def _library() -> ctypes.CDLL:
    source = Path(__file__).with_name("host.c")
    built = CACHE / f"host-{hashlib.sha1(source.read_bytes()).hexdigest()[:12]}.so"
    if not built.exists():
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "lilv-0"], text=True).split()
        with replacing(built) as partial:
            subprocess.check_call(["cc", "-O2", "-shared", "-fPIC", str(source), "-o", str(partial), *flags])
    library = ctypes.CDLL(str(built))
    library.host_open.restype = ctypes.c_void_p
    library.host_control.restype = ctypes.POINTER(ctypes.c_float)
    library.host_run.restype = ctypes.c_double
    library.host_scan(os.fsencode(os.environ.get("LV2_PATH", "~/.lv2") + ":/usr/lib/lv2"))
    return library


def _address(array: npt.NDArray[Any] | None) -> ctypes.c_void_p:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


class Plugin:
    """One activated instance. Controls start at their defaults; `plugin["drive"] = 7` moves one."""

    def __init__(self, uri: str, rate: float = 48000, **controls: float) -> None:
        self._host = ctypes.c_void_p()
        self._library = _library()
        self._host.value = self._library.host_open(uri.encode(), ctypes.c_double(rate))
        if not self._host:
            raise MeasureError(f"{uri} is not on LV2_PATH, or would not start at {rate} Hz")
        self.rate = rate
        self.channels: int = self._library.host_channels(self._host)
        self.seconds = 0.0
        for symbol, value in controls.items():
            self[symbol] = value

    def __del__(self) -> None:
        if self._host:
            self._library.host_close(self._host)

    def _control(self, symbol: str) -> Any:
        control = self._library.host_control(self._host, symbol.encode())
        if not control:
            raise MeasureError(f"the plugin has no port '{symbol}'")
        return control

    def __contains__(self, symbol: str) -> bool:
        return bool(self._library.host_control(self._host, symbol.encode()))

    def __getitem__(self, symbol: str) -> float:
        return float(self._control(symbol)[0])

    def __setitem__(self, symbol: str, value: float) -> None:
        self._control(symbol)[0] = value

    def run(
        self,
        samples: Samples,
        block: int = 128,
        moving: tuple[str, Samples] | None = None,
        times: Samples | None = None,
    ) -> Samples:
        """Returns the output, and leaves the CPU time that it took in `seconds`.

        `samples` has the shape (frames,) or (frames, channels), and so has the output.
        `moving` is a control's symbol and its value for each block. `times` gets each block's seconds.
        """
        source = np.array(np.transpose(samples), dtype=np.float32, order="C")
        if source.size != len(samples) * self.channels:
            raise MeasureError(f"the plugin takes {self.channels} channel(s), not the shape {np.shape(samples)}")
        knob, positions = (self._control(moving[0]), moving[1].astype(np.float32)) if moving else (None, None)
        blocks = max(1, -(-len(samples) // block))
        if any(each is not None and len(each) < blocks for each in (positions, times)):
            raise MeasureError(f"`moving` and `times` need a value for each of {blocks} blocks")
        sink = np.full_like(source, 0.0)  # Written to, so that its page faults are not timed.
        sizes = ctypes.c_size_t(len(samples)), ctypes.c_size_t(block)
        self.seconds = self._library.host_run(
            self._host, _address(source), _address(sink), *sizes, knob, _address(positions), _address(times)
        )
        return sink.T.astype(np.float64)

    def restart(self) -> None:
        """Deactivates and activates."""
        self._library.host_restart(self._host)

    def footprint(self) -> tuple[float, float]:
        """The CPU seconds and the bytes of heap that instantiating and activating another instance takes."""
        seconds, size = ctypes.c_double(), ctypes.c_double()
        self._library.host_footprint(self._host, ctypes.c_double(self.rate), ctypes.byref(seconds), ctypes.byref(size))
        return seconds.value, size.value
