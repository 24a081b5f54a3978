"""The built bundle meets its targets for accuracy, aliasing and instructions, in every quality.

None of these depends on the machine's load. The cases are in tools/lib/measure/cases.py.
"""
import pytest

from measure import cases, worst
from measure.instructions import CALIBRATED, Device

LIMITS = {
    #                 Eco  Normal  Best
    "null":         (-35,   -50,   -65),  # dB
    "hot":          (-25,   -40,   -55),  # dB
    "mods":         (-30,   -45,   -60),  # dB
    "response":     (1.0,   0.2,   0.1),  # dB
    "alias":        (-50,   -75,  -100),  # dB
    "instructions": (200,   450,  1000),  # a frame, on AArch64
    "hot instructions": (245, 525, 1160),  # the same at 2.7 V: what the rails cost today
}
ELSEWHERE = 6  # dB more at other rates and other pitches; none for the response
STEREO = 2.02  # times the instructions of mono. The aim is 1.6, but one channel already fills the lanes
BUSY = 1.5  # times the steady count, with a knob moving or in short blocks
SWITCHED = 10  # dB more aliasing with other diodes or bass

full = pytest.mark.full
every_quality = pytest.mark.parametrize("quality", range(3), ids=cases.QUALITIES)
pytestmark = [every_quality, pytest.mark.usefixtures("bundle")]

# 88.2 kHz lies between two rates that are always tried.
every_other_rate = pytest.mark.parametrize(
    "rate", [pytest.param(rate, marks=[full] * (rate == 88200)) for rate in cases.OTHER_RATES]
)


def describe(clip):
    return "-".join([f"{clip.volts}V", *(f"{symbol}{value}" for symbol, value in clip.controls.items())])


@pytest.mark.parametrize("clip", cases.NULL, ids=describe)
def test_null(clip, quality):
    assert worst.null([clip], quality) <= LIMITS["null"][quality]


@pytest.mark.parametrize("clip", [*cases.HOT, cases.HOT_LED], ids=describe)
def test_null_with_a_hot_input(clip, quality):
    assert worst.null([clip], quality) <= LIMITS["hot"][quality]


@pytest.mark.parametrize("name", cases.MODS)
def test_null_with_other_diodes_and_bass(name, quality):
    assert worst.null([cases.MODS[name]], quality) <= LIMITS["mods"][quality]


@every_other_rate
def test_null_at_other_rates(rate, quality):
    assert worst.null(cases.NULL[:1], quality, rate) <= LIMITS["null"][quality] + ELSEWHERE


@full
@every_other_rate
@pytest.mark.parametrize("kind", cases.AT_OTHER_RATES)
def test_more_nulls_at_other_rates(kind, rate, quality):
    assert worst.null(cases.AT_OTHER_RATES[kind], quality, rate) <= LIMITS[kind][quality] + ELSEWHERE


@pytest.mark.parametrize("rate", [cases.RATE, *cases.OTHER_RATES])
def test_response(rate, quality):
    assert worst.response(quality, rate) <= LIMITS["response"][quality]


def test_aliasing(quality):
    assert worst.alias({"quality": quality}) <= LIMITS["alias"][quality]


def test_aliasing_at_other_pitches(quality):
    assert worst.alias({"quality": quality}, cases.DENSE_PITCHES) <= LIMITS["alias"][quality] + ELSEWHERE


@every_other_rate
def test_aliasing_at_other_rates(rate, quality):
    assert worst.alias({"quality": quality}, rate=rate) <= LIMITS["alias"][quality] + ELSEWHERE


@pytest.mark.parametrize("name", cases.SWITCHES)
def test_aliasing_with_other_diodes_and_bass(name, quality):
    assert worst.alias({**cases.SWITCHES[name], "quality": quality}) <= LIMITS["alias"][quality] + SWITCHED


@full
@pytest.mark.parametrize("name", cases.SWITCHES)
def test_aliasing_with_other_diodes_and_bass_at_other_pitches(name, quality):
    figure = worst.alias({**cases.SWITCHES[name], "quality": quality}, cases.DENSE_PITCHES)
    assert figure <= LIMITS["alias"][quality] + SWITCHED + ELSEWHERE


@pytest.fixture(scope="module")
def dwarf(tmp_path_factory):
    return Device("dwarf", tmp_path_factory.mktemp("dwarf"))


def count(device, plugin, controls, **options):
    return sum(device.profile(plugin, controls, **options).values())


def test_aarch64_instructions(dwarf, quality):
    chosen = {"quality": quality}
    steady = count(dwarf, dwarf.mono, chosen)
    assert 0 < steady <= LIMITS["instructions"][quality]
    assert steady < count(dwarf, dwarf.mono, chosen, peak=2.7 / CALIBRATED) <= LIMITS["hot instructions"][quality]
    assert steady < count(dwarf, dwarf.stereo, chosen) <= STEREO * steady
    assert steady < count(dwarf, dwarf.mono, chosen, block=32) <= BUSY * steady
    for knob in ("drive", "tone", "level"):
        assert steady < count(dwarf, dwarf.mono, {**chosen, knob: "8:10"}) <= BUSY * steady
