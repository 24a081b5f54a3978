"""The few calls to liblilv that the demo needs. Debian 12 does not package lilv's own Python module."""

import ctypes
import functools
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_uint32, c_void_p
from pathlib import Path
from typing import Any

Node = int  # the address of a LilvNode


class Descriptor(ctypes.Structure):
    """The start of LV2_Descriptor."""

    _fields_ = [
        ("uri", c_char_p),
        ("instantiate", c_void_p),
        ("connect_port", CFUNCTYPE(None, c_void_p, c_uint32, c_void_p)),
        ("activate", CFUNCTYPE(None, c_void_p)),
        ("run", CFUNCTYPE(None, c_void_p, c_uint32)),
    ]


class Instance(ctypes.Structure):
    """The start of LilvInstance, whose accessors are inline in lilv.h."""

    _fields_ = [("descriptor", POINTER(Descriptor)), ("handle", c_void_p)]


@functools.cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL("liblilv-0.so.0")


def call(name: str, *arguments: Any, returns: Any = c_void_p) -> Any:
    """Calls lilv_NAME. A Python int is passed as a pointer."""
    function = _library()[f"lilv_{name}"]
    function.restype = returns
    return function(*(c_void_p(each) if isinstance(each, int) else each for each in arguments))


def text(node: Node) -> str:
    return str(call("node_as_string", node, returns=c_char_p).decode())


class World:
    """One bundle and nothing else, so that another installed version cannot stand in for it.

    Nodes are never freed: there are a few hundred, in a short-lived process.
    """

    def __init__(self, bundle: Path) -> None:
        self.address: int = call("world_new")
        call("world_load_bundle", self.address, self.uri(f"{bundle.absolute().as_uri()}/"))

    def uri(self, uri: str) -> Node:
        return Node(call("new_uri", self.address, uri.encode()))

    def load(self, resource: Node) -> None:
        """Reads the files that the manifest names for a plugin or a preset."""
        call("world_load_resource", self.address, resource)

    def find(self, subject: Node | None, predicate: str, value: Node | None = None) -> list[Node]:
        """The nodes that fit a statement in the place that is left as None."""
        found = call("world_find_nodes", self.address, subject, self.uri(predicate), value)
        nodes = []
        position = call("nodes_begin", found)
        while not call("nodes_is_end", found, position, returns=ctypes.c_bool):
            nodes.append(call("nodes_get", found, position))
            position = call("nodes_next", found, position)
        return nodes

    def texts(self, subject: Node, predicate: str) -> list[str]:
        return [text(node) for node in self.find(subject, predicate)]

    def plugin(self, uri: str) -> int | None:
        """The address of a LilvPlugin."""
        plugins = call("world_get_all_plugins", self.address)
        return int(call("plugins_get_by_uri", plugins, self.uri(uri)) or 0) or None

    def instantiate(self, uri: str, rate: float) -> Instance | None:
        instance = call("plugin_instantiate", self.plugin(uri), c_double(rate), None, returns=POINTER(Instance))
        return instance.contents if instance else None
