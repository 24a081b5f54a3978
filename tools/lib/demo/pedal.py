"""One of the bundle's plugins: its controls and presets from the Turtle, and its latency from the binary."""

import ctypes
from pathlib import Path
from typing import NamedTuple

from . import DemoError, lilv

LV2 = "http://lv2plug.in/ns/lv2core#"
UNITS = "http://lv2plug.in/ns/extensions/units#"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
PRESET_VALUE = "http://lv2plug.in/ns/ext/presets#value"

PLUGINS = {1: "urn:verdigris:mono", 2: "urn:verdigris:stereo"}  # by channels

Settings = dict[str, float]  # by symbol


class Control(NamedTuple):
    symbol: str
    minimum: float
    maximum: float
    default: float
    unit: str
    choices: dict[str, float]  # a switch's positions, by label

    def describe(self) -> str:
        """The values that it takes."""
        if self.choices:
            return ", ".join(f"{value:g} ({label})" for label, value in self.choices.items())
        return f"{self.minimum:g} to {self.maximum:g} {self.unit}".strip()


class Pedal:
    def __init__(self, bundle: Path, channels: int) -> None:
        self.bundle = bundle
        self.channels = channels
        self.uri = PLUGINS[channels]
        self._world = lilv.World(bundle)
        if not self._world.plugin(self.uri):
            raise DemoError(f"{bundle} does not hold {self.uri}")
        plugin = self._world.uri(self.uri)
        self._world.load(plugin)
        self._ports = sorted(self._world.find(plugin, LV2 + "port"), key=lambda port: self._number(port, LV2 + "index"))
        self.controls = [
            self._control(port)
            for port in self._ports
            if {LV2 + "InputPort", LV2 + "ControlPort"} <= set(self._world.texts(port, RDF + "type"))
        ]
        self.presets = dict(sorted(map(self._preset, self._world.find(None, LV2 + "appliesTo", plugin)), key=str))

    def _text(self, subject: lilv.Node, predicate: str) -> str:
        return self._world.texts(subject, predicate)[0]

    def _number(self, subject: lilv.Node, predicate: str) -> float:
        return float(self._text(subject, predicate))

    def _control(self, port: lilv.Node) -> Control:
        minimum, maximum, default = (self._number(port, LV2 + key) for key in ("minimum", "maximum", "default"))
        points = self._world.find(port, LV2 + "scalePoint")
        choices = sorted((self._number(point, RDF + "value"), self._text(point, LABEL)) for point in points)
        if LV2 + "toggled" in self._world.texts(port, LV2 + "portProperty"):
            choices = [(minimum, "Off"), (maximum, "On")]
        unit = ""
        for node in self._world.find(port, UNITS + "unit"):
            # LV2's own units are defined outside the bundle.
            unit = "%" if lilv.text(node) == UNITS + "pc" else "".join(self._world.texts(node, UNITS + "symbol"))
        symbol = self._text(port, LV2 + "symbol")
        return Control(symbol, minimum, maximum, default, unit, {label: value for value, label in choices})

    def _preset(self, preset: lilv.Node) -> tuple[str, Settings]:
        self._world.load(preset)
        ports = self._world.find(preset, LV2 + "port")
        values = {self._text(port, LV2 + "symbol"): self._number(port, PRESET_VALUE) for port in ports}
        return self._text(preset, LABEL), values

    def latency(self, rate: int) -> int:
        """The frames that the plugin reports. lv2file neither shows them nor makes up for them."""
        instance = self._world.instantiate(self.uri, rate)
        if instance is None:
            raise DemoError(f"the pedal does not start at a sample rate of {rate} Hz; it takes 8 to 384 kHz")
        descriptor = instance.descriptor.contents
        values = [ctypes.c_float() for _ in self._ports]
        for index, value in enumerate(values):
            descriptor.connect_port(instance.handle, index, ctypes.byref(value))
        descriptor.activate(instance.handle)
        descriptor.run(instance.handle, 0)
        lilv.call("instance_free", ctypes.byref(instance))
        designations = [self._world.texts(port, LV2 + "designation") for port in self._ports]
        return round(values[designations.index([LV2 + "latency"])].value)
