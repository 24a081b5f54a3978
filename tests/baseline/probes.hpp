// What the baseline's tests share.
#pragma once

#include <algorithm>
#include <complex>
#include <random>
#include <vector>

#include "support/signal.hpp"
#include "vector.hpp"

namespace baseline {

using Complex = std::complex<double>;
using support::Signal;

template <class Samples>
Signal as_signal(const Samples& samples) {
  return {samples.begin(), samples.end()};
}

inline std::vector<float> noise(std::size_t length) {
  std::mt19937 generator(808);
  std::uniform_real_distribution<float> uniform(-1, 1);
  std::vector<float> samples(length);
  for (float& sample : samples) sample = uniform(generator);
  return samples;
}

// Calls `process(start, count)` over `frames`, with counts from 0 to kChunk.
template <class Process>
void in_uneven_chunks(std::size_t frames, Process process) {
  constexpr std::size_t kCounts[] = {kChunk, 1, 0, 37, 96, 3};
  for (std::size_t start = 0, call = 0; start < frames; ++call) {
    const std::size_t count = std::min(kCounts[call % std::size(kCounts)], frames - start);
    process(start, count);
    start += count;
  }
}

// An impulse response's transfer function, at a frequency given as a share of the rate.
inline Complex gain_at(const Signal& response, double frequency) {
  const Complex delay = std::polar(1.0, -2 * support::kPi * frequency);
  Complex sum = 0;
  for (auto tap = response.rbegin(); tap != response.rend(); ++tap) sum = sum * delay + *tap;
  return sum;
}

template <class Filter>
Signal impulse_response(Filter filter) {
  Signal response(4096);
  for (std::size_t i = 0; i < response.size(); ++i) response[i] = filter.step(i == 0 ? 1 : 0);
  return response;
}

// The least and the greatest gain in dB, over a band given in shares of the rate.
inline std::pair<double, double> gain_range_db(const Signal& response, double from, double to) {
  Signal gains;
  for (int i = 0; i <= 4000; ++i) {
    gains.push_back(support::decibels(std::abs(gain_at(response, from + (to - from) * i / 4000))));
  }
  const auto [least, greatest] = std::minmax_element(gains.begin(), gains.end());
  return {*least, *greatest};
}

// Eq. 2.14. The thesis prints 1e-3 for `bias_siemens`, where the circuit has 10 k.
inline Complex tone_circuit(double position, double hertz, double bias_siemens = 1e-4) {
  const Complex s(0, 2 * support::kPi * hertz);
  const double rp = 20e3, rp1 = std::clamp(position, 1e-7, 1 - 1e-7) * rp, rp2 = rp - rp1;
  const Complex zp = 220.0 + 1.0 / (s * 220e-9);
  const Complex x = zp * rp / (zp * rp + rp1 * rp2);
  return ((1.0 - x) / rp2 + 1e-3) / ((1.0 - x) / rp1 + s * 220e-9 + bias_siemens + 1e-3);
}

}  // namespace baseline
