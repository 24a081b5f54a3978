"""The parts of tools/bench that could publish a wrong figure or harm the docs."""
import os
import subprocess

import numpy as np
import pytest
import soundfile

import emulate
from bench import arm, contenders, page
from measure import cases, figures, signals, worst
from measure.base import MeasureError

RATE = cases.RATE
PAGE = "a\n<!-- bench:one -->\nold\n<!-- /bench -->\nb\n<!-- bench:two -->\nkept\n<!-- /bench -->\n"


def test_only_the_given_parts_are_replaced():
    once = page.filled(PAGE, {"one": r"new \1"})
    assert once == PAGE.replace("old\n", "\nnew \\1\n\n")
    assert page.filled(once, {"one": r"new \1"}) == once


def test_a_lost_end_marker_does_not_swallow_the_prose():
    with pytest.raises(MeasureError, match="bench:one"):
        page.filled(PAGE.replace("<!-- /bench -->\nb", "b"), {"one": "new"})


def test_a_file_name_stays_text():
    assert page.plain("é <b>|\n.wav") == "é &#60;b&#62;&#124;?.wav"


@pytest.mark.parametrize(
    "content, cause",
    [(None, "no file"), (b"text", "as audio"), (np.zeros(RATE), "silent"), (np.full(100, 0.1), "under 0.2 s")],
    ids=["missing", "text", "silent", "short"],
)
def test_a_bad_recording_gets_one_line(root, tmp_path, content, cause):
    if isinstance(content, bytes):
        (tmp_path / "my take.wav").write_bytes(content)
    elif content is not None:
        soundfile.write(tmp_path / "my take.wav", content, RATE)
    done = subprocess.run(
        ["/usr/bin/python3", "-m", "bench", "--recording", "my take.wav"],
        cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(root / "tools/lib")}, capture_output=True, text=True,
    )
    assert done.returncode == 1
    assert cause in done.stderr and done.stderr.count("\n") == 1


def test_a_fit_undoes_gain_polarity_and_a_fractional_delay():
    def burst(delay):
        time = np.arange(4800) - delay
        return np.exp(-(((time - 2400) / 300) ** 2)) * (np.sin(0.05 * time) + np.sin(0.31 * time))

    assert figures.residue(contenders.fitted(-0.3 * burst(2.37), burst(0)), burst(0), RATE) < -80


def test_aliasing_counts_a_spur_and_no_harmonic():
    def play(volts, rate, controls):
        return volts + signals.sine(3 * 1310, 1, len(volts), rate) + signals.sine(777, 2**0.5 * 1e-5, len(volts), rate)

    assert figures.alias(1310, 1, RATE, {}, play) == pytest.approx(-100, abs=0.01)


def test_the_null_counts_an_error_below_16_khz_only():
    reference = signals.sine(440, 1, RATE, RATE)
    error = signals.sine(15000, 1e-3, RATE, RATE) + signals.sine(18000, 1e-2, RATE, RATE)
    assert figures.residue(reference + error, reference, RATE) == pytest.approx(-60, abs=0.1)


def test_one_nan_spoils_the_worst_case():
    assert np.isnan(worst.of([-60, np.nan, -70]))


def test_the_estimate_weighs_wide_instructions():
    lines = ("fmla v0.4s, v1.4s, v2.s[1]", "ldr q3, [x0]", "fmul s0, s1, s2", "fadd v0.2s, v1.2s, v2.2s", "b.eq #0x10")
    profile = {emulate.Instruction(address, text): 10 for address, text in enumerate(lines)}
    assert arm.share(arm.CORES[0], profile) == pytest.approx(100 * 70 * 48000 / 1.3e9)
