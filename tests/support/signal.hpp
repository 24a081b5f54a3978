// Test signals, and measures of them. All is in double precision, far below the errors that tests look for.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace support {

using Signal = std::vector<double>;

constexpr double kPi = 3.14159265358979323846;

std::size_t frames(double seconds, double rate);

Signal silence(double seconds, double rate);
Signal sine(double hertz, double peak, double seconds, double rate, double phase = 0);

// A string plucked after 2 ms of silence, with partials up to 7 kHz or 0.4 of the rate. It is a function of
// time, so from 17.5 kHz up every rate samples the same note.
Signal pluck(double hertz, double peak, double seconds, double rate);

Signal scaled(Signal signal, double gain);
Signal sum(Signal a, const Signal& b);
Signal difference(Signal a, const Signal& b);
Signal joined(Signal first, const Signal& second);
// As long as `signal`: zeros come in at the start, and the end drops off.
Signal delayed(const Signal& signal, std::size_t delay);
Signal slice(const Signal& signal, std::size_t begin, std::size_t end);
Signal tail(const Signal& signal, std::size_t length);

// Each of these is NaN if a sample is.
double peak(const Signal& signal);
double energy(const Signal& signal);
double largest_step(const Signal& signal);

// Of an amplitude. Zero gives minus infinity.
double decibels(double ratio);
// The energy of the difference over that of the reference. Equal signals give minus infinity.
double error_db(const Signal& actual, const Signal& reference);
// The same, counting only the error below `hertz`.
double error_db_below(double hertz, const Signal& actual, const Signal& reference, double rate);

// Bins 0 to N/2 under a Kaiser window, scaled so that a sine centred on a bin reads as its peak.
// A beta of 0 is no window; 22 leaks under -170 dB beyond 8 bins.
std::vector<std::complex<double>> spectrum(const Signal& signal, double beta = 0);

// Windowed-sinc resampling by up/down with no delay, flat to 0.44 of the lower rate. The signal counts as
// zero beyond its ends, which disturbs 48 frames of the lower rate at each.
Signal resample(const Signal& signal, int up, int down);

}  // namespace support
