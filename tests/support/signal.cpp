#include "support/signal.hpp"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace support {
namespace {

// The modified Bessel function I0, by its series.
double bessel(double x) {
  double total = 1;
  double term = 1;
  for (int k = 1; term > 1e-18 * total; ++k) {
    term *= x * x / (4.0 * k * k);
    total += term;
  }
  return total;
}

// At `position` from -1 to 1, with no particular gain.
double kaiser(double position, double beta) { return bessel(beta * std::sqrt(1 - position * position)); }

// 2 `half` + 1 taps with unity gain at DC. The cutoff is in cycles a sample.
Signal low_pass(double cutoff, std::size_t half, double beta) {
  Signal taps(2 * half + 1);
  double gain = 0;
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const double offset = static_cast<double>(i) - static_cast<double>(half);
    const double angle = 2 * kPi * cutoff * offset;
    taps[i] = (i == half ? 1 : std::sin(angle) / angle) * kaiser(offset / static_cast<double>(half), beta);
    gain += taps[i];
  }
  return scaled(taps, 1 / gain);
}

// Stuffs zeros, convolves about the middle tap, and keeps one sample in `down`.
Signal filter(const Signal& signal, const Signal& taps, std::size_t up, std::size_t down) {
  const std::size_t half = taps.size() / 2;
  Signal result((signal.size() * up + down - 1) / down);
  for (std::size_t i = 0; i < result.size(); ++i) {
    const std::size_t centre = i * down;
    const std::size_t begin = centre > half ? (centre - half + up - 1) / up : 0;
    const std::size_t end = std::min(signal.size(), (centre + half) / up + 1);
    double total = 0;
    for (std::size_t k = begin; k < end; ++k) total += signal[k] * taps[centre + half - k * up];
    result[i] = total * static_cast<double>(up);
  }
  return result;
}

double energy_ratio_db(const Signal& error, const Signal& reference) {
  if (reference.empty()) throw std::invalid_argument("there are no samples to compare");
  const double lost = energy(error);
  return lost == 0 ? -HUGE_VAL : 10 * std::log10(lost / energy(reference));
}

}  // namespace

std::size_t frames(double seconds, double rate) {
  return static_cast<std::size_t>(std::lround(seconds * rate));
}

Signal silence(double seconds, double rate) { return Signal(frames(seconds, rate)); }

Signal sine(double hertz, double peak, double seconds, double rate, double phase) {
  Signal result = silence(seconds, rate);
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = peak * std::sin(2 * kPi * hertz * static_cast<double>(i) / rate + phase);
  }
  return result;
}

Signal pluck(double hertz, double peak, double seconds, double rate) {
  constexpr double kRest = 0.002;    // s
  constexpr double kAttack = 0.004;  // s
  const auto note = [hertz, top = std::min(7000.0, 0.4 * rate)](double length, double at_rate) {
    Signal result = silence(length, at_rate);
    for (int k = 1; k * hertz < top; ++k) {
      // The velocity of a string plucked at 0.17 of its length. Higher partials die sooner.
      const std::complex<double> pole(-1.5 - k * hertz / 400, 2 * kPi * k * hertz);
      const std::complex<double> turn = std::exp(pole / at_rate);
      std::complex<double> partial = std::polar(1.0, 0.7 * k * k) * std::sin(0.17 * kPi * k) / (1.0 * k);
      for (double& sample : result) {
        sample += partial.imag();
        partial *= turn;
      }
    }
    for (std::size_t i = 0; i < result.size(); ++i) {
      const double rise = std::clamp((static_cast<double>(i) / at_rate - kRest) / kAttack, 0.0, 1.0);
      result[i] *= 0.5 - 0.5 * std::cos(kPi * rise);
    }
    return result;
  };
  // The peak is found at one fixed rate, so that the gain is the same at all.
  return scaled(note(seconds, rate), peak / support::peak(note(0.03, 192000)));
}

Signal scaled(Signal signal, double gain) {
  for (double& sample : signal) sample *= gain;
  return signal;
}

Signal sum(Signal a, const Signal& b) {
  if (a.size() != b.size()) throw std::invalid_argument("the signals differ in length");
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i];
  return a;
}

Signal difference(Signal a, const Signal& b) { return sum(std::move(a), scaled(b, -1)); }

Signal joined(Signal first, const Signal& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Signal delayed(const Signal& signal, std::size_t delay) {
  return slice(joined(Signal(delay), signal), 0, signal.size());
}

Signal slice(const Signal& signal, std::size_t begin, std::size_t end) {
  if (begin > end || end > signal.size()) throw std::out_of_range("the slice is not within the signal");
  return {signal.data() + begin, signal.data() + end};
}

Signal tail(const Signal& signal, std::size_t length) {
  return slice(signal, signal.size() - length, signal.size());
}

double peak(const Signal& signal) {
  double largest = 0;
  for (const double sample : signal) {
    if (std::isnan(sample)) return sample;
    largest = std::max(largest, std::abs(sample));
  }
  return largest;
}

double energy(const Signal& signal) {
  double total = 0;
  for (const double sample : signal) total += sample * sample;
  return total;
}

double largest_step(const Signal& signal) {
  return peak(difference(slice(signal, 1, signal.size()), slice(signal, 0, signal.size() - 1)));
}

double decibels(double ratio) { return 20 * std::log10(ratio); }

double error_db(const Signal& actual, const Signal& reference) {
  return energy_ratio_db(difference(actual, reference), reference);
}

double error_db_below(double hertz, const Signal& actual, const Signal& reference, double rate) {
  const Signal band = low_pass(std::min(0.5, hertz / rate), frames(0.005, rate), 10);
  return energy_ratio_db(filter(difference(actual, reference), band, 1, 1), reference);
}

std::vector<std::complex<double>> spectrum(const Signal& signal, double beta) {
  Signal windowed = signal;
  double gain = 0;
  for (std::size_t i = 0; i < signal.size(); ++i) {
    const double weight = kaiser(2 * static_cast<double>(i) / static_cast<double>(signal.size()) - 1, beta);
    windowed[i] *= weight;
    gain += weight;
  }
  std::vector<std::complex<double>> bins(signal.size() / 2 + 1);
  fftw_plan plan = fftw_plan_dft_r2c_1d(static_cast<int>(signal.size()), windowed.data(),
                                        reinterpret_cast<fftw_complex*>(bins.data()), FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  for (auto& bin : bins) bin *= 2 / gain;
  return bins;
}

Signal resample(const Signal& signal, int up, int down) {
  const int factor = std::max(up, down);
  return filter(signal, low_pass(0.485 / factor, std::size_t{48} * factor, 13), up, down);
}

}  // namespace support
