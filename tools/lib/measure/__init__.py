"""Measures LV2 plugins through lilv, against ngspice running the project's netlist.

host     runs a plugin over numpy arrays
circuit  the reference: ngspice's output and small-signal gain
signals  recordings and excerpts to play
figures  null, response, alias and cost
"""
