"""The committed decimation kernel is what its generator makes."""
import re
from pathlib import Path

import numpy as np

import make_kernel


def taps(header):
    return np.array(re.findall(r"(-?\d\.\d+)F", header), float)


def test_kernel_is_current():
    committed = taps(Path(__file__).with_name("decimation_kernel.hpp").read_text())
    assert len(committed) == make_kernel.TAPS
    np.testing.assert_allclose(committed, taps(make_kernel.header()), rtol=0, atol=2e-8)
