"""Reads IN, a block at a time."""

import os
import stat
from pathlib import Path
from typing import Iterator

import soundfile

from . import BLOCK_FRAMES, Block, DemoError
from .pedal import PLUGINS

UNKNOWN_LENGTH = 2**63 - 1  # libsndfile's SF_COUNT_MAX


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Keeps soundfile from seeking after each read, which fails in a FLAC file that states no length."""
        return False


def _open_quietly(descriptor: int) -> _Stream:
    """UTF-16 text starts as an MP3 frame does, and libsndfile's MP3 decoder grumbles on standard error."""
    kept = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        return _Stream(descriptor)
    finally:
        os.dup2(kept, 2)
        os.close(kept)


class Source:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            # A descriptor lets the contents decide the format, and takes a name in any encoding.
            descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
            status = os.fstat(descriptor)
            if not stat.S_ISREG(status.st_mode):
                raise DemoError(f"cannot read '{path}': it is a folder, a pipe or a device")
            if status.st_size == 0:
                raise DemoError(f"'{path}' is empty")
            self._file = _open_quietly(descriptor)
        except OSError as error:
            raise DemoError(f"cannot read '{path}': {error.strerror}") from error
        except soundfile.LibsndfileError as error:
            raise DemoError(f"'{path}' is not a WAV, FLAC or AIFF recording, or its header is damaged") from error
        self.rate: int = self._file.samplerate
        self.channels: int = self._file.channels
        self.subtype: str = self._file.subtype
        self.frames: int | None = None if self._file.frames == UNKNOWN_LENGTH else self._file.frames
        if self.channels not in PLUGINS:
            raise DemoError(f"'{path}' has {self.channels} channels; the pedal takes mono or stereo")

    def blocks(self) -> Iterator[Block]:
        done = 0
        try:
            while len(block := self._file.read(BLOCK_FRAMES, dtype="float32", always_2d=True)):
                done += len(block)
                yield block
        except soundfile.LibsndfileError as error:
            raise DemoError(f"'{self.path}' is damaged: {error.error_string}") from error
        if self._file.format == "FLAC" and done < (self.frames or 0):
            raise DemoError(f"'{self.path}' is damaged: it ends after {done} of its {self.frames} frames")
        if done == 0:
            raise DemoError(f"'{self.path}' is empty: it holds no samples")
