// The reference: tests/circuit/ts808.cir, run by ngspice. Results are cached in build/ngspice-cache.
// Of the settings, the netlist takes drive, tone, level, diodes and bass, and ignores the rest.
#pragma once

#include <complex>
#include <string>
#include <vector>

#include "support/settings.hpp"
#include "support/signal.hpp"

namespace support {

// ngspice's steps in a frame. Halving the step changes the output by less than -95 dB at 48 kHz.
constexpr int kSpiceSteps = 32;

// The voltage at one node, with no delay.
struct Trace {
  double rest;   // the operating point, which is taken off the two signals
  Signal volts;  // band-limited, at the input's rate; the last 96 frames feel the input's end
  Signal fine;   // as simulated, at kSpiceSteps times that rate
};

// Drives `in` with the band-limited `volts`, which must start from silence. It takes about 20 s for a second
// at 48 kHz. One simulation gives all of the nodes in, cp, clip, tout and out.
Trace transient(const Signal& volts, double rate, const Settings& settings, const std::string& node = "out");

// The small-signal gain from `in` to a node, at each frequency.
std::vector<std::complex<double>> response(const std::vector<double>& hertz, const Settings& settings,
                                           const std::string& node = "out");

}  // namespace support
