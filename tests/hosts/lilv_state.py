"""Saves a plugin's state through lilv, as a host does. jalv's console can load one, but cannot save."""
import ctypes
import os
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_float, c_int, c_uint32, c_void_p

from demo import lilv

Map = CFUNCTYPE(c_uint32, c_void_p, c_char_p)
Unmap = CFUNCTYPE(c_void_p, c_void_p, c_uint32)
GetValue = CFUNCTYPE(c_void_p, c_char_p, c_void_p, POINTER(c_uint32), POINTER(c_uint32))


def feature(function):
    """LV2_URID_Map and LV2_URID_Unmap are each a handle and a function."""
    return (c_void_p * 2)(None, ctypes.cast(function, c_void_p))


def save_state(bundle, uri, settings, folder):
    """`settings` has a value for every control."""
    uris = []
    values = {symbol.encode(): c_float(value) for symbol, value in settings.items()}

    @Map
    def to_urid(_, name):
        if name not in uris:
            uris.append(name)
        return uris.index(name) + 1

    @Unmap
    def to_uri(_, urid):
        return ctypes.cast(uris[urid - 1], c_void_p).value

    @GetValue
    def get_value(symbol, _, size, kind):
        size[0], kind[0] = ctypes.sizeof(c_float), to_urid(None, b"http://lv2plug.in/ns/ext/atom#Float")
        return ctypes.addressof(values[symbol])

    world = lilv.World(bundle)
    instance = ctypes.byref(world.instantiate(uri, 48000))
    no_folders = [None] * 4
    state = lilv.call("state_new_from_instance", world.plugin(uri), instance, feature(to_urid), *no_folders,
                      get_value, None, c_uint32(0), None)
    status = lilv.call("state_save", world.address, feature(to_urid), feature(to_uri), state, None,
                       os.fsencode(folder), b"state.ttl", returns=c_int)
    lilv.call("instance_free", instance)
    assert status == 0
