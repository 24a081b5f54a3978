"""Instruction counts for the Dwarf and the Duo, and the share of a core that they suggest."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import emulate
from measure import cases
from measure.instructions import CALIBRATED, Device

from . import build, contenders
from .page import NONE, table

# A vector register of 128 bits, as either instruction set names it.
WIDE = re.compile(r"\bq\d+\b|\bv\d+\.(16b|8h|4s|2d)\b")
STALLS = 2  # the top of an estimate over its bottom


class Core(NamedTuple):
    device: str
    architecture: str
    hertz: float
    wide_cycles: int  # assumed for an instruction on 128 bits; any other counts as one


CORES = (Core("Dwarf", "AArch64", 1.3e9, 2), Core("Duo", "ARMv7", 912e6, 4))


def share(core: Core, profile: Mapping[emulate.Instruction, float]) -> float:
    """Of one core, in per cent, if nothing ever stalled."""
    cycles = sum(count * (core.wide_cycles if WIDE.search(line.text) else 1) for line, count in profile.items())
    return 100 * cycles * cases.RATE / core.hertz


def _rows(core: Core) -> Iterator[list[str]]:
    name = core.device.lower()
    device = Device(name, build.FOLDER / name)
    qualities = [{"quality": quality} for quality in range(len(cases.QUALITIES))]
    mono = [device.profile(device.mono, quality) for quality in qualities]
    mono.append(device.profile(build.baseline(name), {}, 0.5 / contenders.BASELINE_FULL_SCALE))
    stereo = [device.profile(device.stereo, quality) for quality in qualities]
    hot = [device.profile(device.mono, quality, cases.HOT_VOLTS / CALIBRATED) for quality in qualities]
    for label, profiles in ((" instructions a frame", mono), (", stereo", stereo), (", 2.7 V", hot)):
        counts = [f"{sum(profile.values()):.0f}" for profile in profiles]
        yield [core.architecture + label, *counts, *[NONE] * (len(mono) - len(counts))]
    shares = (share(core, profile) for profile in mono)
    yield [f"{core.device}, mono, **estimated** % of a core", *(f"{low:.1f} to {STALLS * low:.1f}" for low in shares)]


def section() -> str:
    return table(["", *cases.QUALITIES, contenders.BASELINE.name], (row for core in CORES for row in _rows(core)))
