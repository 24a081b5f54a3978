"""A long recording takes no more memory than a short one, and shows progress."""
import re
import subprocess

import pytest
import soundfile

from demo_support import COMMAND, ENVIRONMENT, record_long


def play_long(folder, minutes):
    """Returns the most KiB that the demo or its host held, and the percentages shown."""
    record_long(folder / "in.wav", minutes)
    command = ["time", "-f", "%M", "-o", "memory", *COMMAND, "in.wav", "out.wav", "quality=eco"]
    result = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, check=True)
    assert soundfile.info(folder / "out.wav").frames == soundfile.info(folder / "in.wav").frames
    for recording in folder.glob("*.wav"):
        recording.unlink()
    return int((folder / "memory").read_text()), [int(share) for share in re.findall(r"(\d+) %", result.stderr)]


@pytest.mark.parametrize("minutes", [3, pytest.param(60, marks=pytest.mark.full)])
def test_memory_and_progress(tmp_path, minutes):
    short, _ = play_long(tmp_path, 0.25)
    long, shares = play_long(tmp_path, minutes)
    print(f"{short} KiB for 15 s, and {long} KiB for {minutes} minutes")
    assert long < short + 8192  # A minute of samples is 11250 KiB.
    assert [share // 10 for share in shares] == list(range(1, 11))
