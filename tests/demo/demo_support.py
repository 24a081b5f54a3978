"""Runs the demo on the built bundle, as tools/demo does once it has installed one."""
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile

ROOT = Path(__file__).resolve().parents[2]
COMMAND = [sys.executable, "-P", "-m", "demo", Path(os.environ["VERDIGRIS_BUILD"]) / "lv2/verdigris.lv2"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "tools/lib")}


def demo(folder, *words, env=ENVIRONMENT, **options):
    command = [*COMMAND, *words]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=120, **options)


def play(folder, *words):
    """For a run that must succeed without a warning."""
    result = demo(folder, *words)
    assert (result.returncode, result.stderr) == (0, "")


def record(path, subtype="PCM_24", rate=48000, channels=1, frames=5000, peak=0.2, **options):
    """Writes noise, in which a slip of one frame or a swap of channels shows, and returns it as stored."""
    noise = np.random.default_rng(808).uniform(-peak, peak, (frames, channels))
    with open(path, "wb") as file:
        soundfile.write(file, noise, rate, subtype, **{"format": Path(path).suffix[1:]} | options)
    return read(path)


def record_long(path, minutes, channels=1):
    second = record(path, channels=channels, frames=48000)
    with soundfile.SoundFile(path, "w", 48000, channels, "PCM_16") as file:
        for _ in range(round(60 * minutes)):
            file.write(second)


def read(path):
    with open(path, "rb") as file:
        return soundfile.read(file, always_2d=True)[0]


def contents(folder):
    """Every name under a folder, hidden ones too, with what it holds."""
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}
