"""The command line: which words are files, and what the others set."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from . import DemoError
from .pedal import Control, Pedal, Settings
from .sink import FORMATS

# A decimal comma is taken, but not before three digits, where it could be grouping thousands.
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+|\d*,\d\d?)(e[+-]?\d+)?")
SYNONYMS = {"true": "on", "yes": "on", "false": "off", "no": "off"}


class Request(NamedTuple):
    source: Path | None
    target: Path | None
    settings: Settings


def _key(name: str) -> str:
    """Makes 'Amp Boost', 'amp-boost' and 'AMP_BOOST' equal."""
    return re.sub(r"[\s_-]", "", name).casefold()


def _look_up(name: str, names: list[str]) -> str | None:
    return next((each for each in names if _key(each) == _key(name)), None)


def _is_setting(word: str) -> bool:
    """'drive=8' is one; 'drive=8.wav' and 'takes/gain=2' are files."""
    return bool(re.match(r"[\w\s-]*=", word)) and Path(word).suffix.lower() not in FORMATS


def _value(control: Control, typed: str) -> float:
    if label := _look_up(SYNONYMS.get(_key(typed), typed), list(control.choices)):
        return control.choices[label]
    number = typed.strip().lower().removesuffix(control.unit.lower()).strip().replace("\N{MINUS SIGN}", "-")
    if not NUMBER.fullmatch(number):
        fault = "is no number"
    elif not control.minimum <= (value := float(number.replace(",", "."))) <= control.maximum:
        fault = "is out of range"
    elif control.choices and value not in control.choices.values():
        fault = "is between two positions"
    else:
        return value
    raise DemoError(f"{control.symbol}: '{typed}' {fault}; it takes {control.describe()}")


def _settings(words: list[str], pedal: Pedal) -> Settings:
    """A control that is named wins over the preset, wherever it stands."""
    controls = {control.symbol: control for control in pedal.controls}
    preset: Settings = {}
    named: Settings = {}
    for word in words:
        name, _, typed = word.partition("=")
        symbol = _look_up(name, [*controls, "preset"])
        if symbol is None:
            raise DemoError(f"there is no control '{name}'; there are {', '.join(controls)} and preset")
        if symbol in controls:
            named[symbol] = _value(controls[symbol], typed)
        elif label := _look_up(typed, list(pedal.presets)):
            preset = pedal.presets[label]
        else:
            raise DemoError(f"there is no preset '{typed}'; there are {', '.join(map(repr, pedal.presets))}")
    return {control.symbol: control.default for control in pedal.controls} | preset | named


def parse(words: list[str], pedal: Pedal) -> Request:
    settings = _settings([word for word in words if _is_setting(word)], pedal)
    files = [word for word in words if not _is_setting(word)]
    for word in files:
        if not word:
            raise DemoError("a file name is empty")
        if word.startswith("-") and Path(word).suffix.lower() not in FORMATS:
            raise DemoError(f"there is no option '{word}'; see --help")
    if len(files) > 2:
        raise DemoError(f"'{files[2]}' is a third file name; quote names with spaces, and set controls as drive=8")
    if len(files) == 2 and files[1].endswith(os.sep):
        raise DemoError(f"cannot write '{files[1]}': it names a folder")
    source, target = [*map(Path, files), None, None][:2]
    return Request(source, target, settings)
