// The polyphase resampler against the brute force of the article that it comes from, and its experiment.
#include "polyphase.hpp"

#include <cmath>

#include "decimation_kernel.hpp"
#include "probes.hpp"
#include "support/test.hpp"

namespace baseline {
namespace {

using support::error_db;

constexpr std::size_t kArticleTaps = 265;
constexpr double kRounding = -125;  // dB, of a sum of floats

struct Case {
  std::size_t factor;
  std::vector<float> kernel;
};

// The article's three, then kernels with no symmetry: shorter than the factor, and longer than a chunk.
const std::vector<Case>& cases() {
  static const std::vector<Case> all{
      {2, blackman_sinc(kArticleTaps, 0.5 / 2)},
      {3, blackman_sinc(kArticleTaps, 0.5 / 3)},
      {4, blackman_sinc(kArticleTaps, 0.5 / 4)},
      {1, noise(300)},
      {7, noise(40)},
      {5, noise(3)},
  };
  return all;
}

Signal convolved(const Signal& signal, const std::vector<float>& kernel) {
  Signal out(signal.size());
  for (std::size_t n = 0; n < out.size(); ++n) {
    for (std::size_t k = 0; k < kernel.size() && k <= n; ++k) out[n] += kernel[k] * signal[n - k];
  }
  return out;
}

std::vector<float> interpolated(const std::vector<float>& in, const Case& by) {
  Interpolator interpolator(by.kernel, by.factor);
  std::vector<float> out(in.size() * by.factor);
  in_uneven_chunks(in.size(), [&](std::size_t start, std::size_t count) {
    interpolator.process(&in[start], &out[start * by.factor], count);
  });
  return out;
}

Signal decimated(const std::vector<float>& in, const Case& by) {
  Decimator decimator(by.kernel, by.factor);
  std::vector<float> out(in.size() / by.factor);
  in_uneven_chunks(out.size(), [&](std::size_t start, std::size_t count) {
    decimator.process(&in[start * by.factor], &out[start], count);
  });
  return as_signal(out);
}

TEST_EACH(interpolator_equals_zero_stuffing_and_convolution, cases().size()) {
  const Case& by = cases()[index];
  const std::vector<float> in = noise(1000);
  Signal stuffed(in.size() * by.factor);
  for (std::size_t i = 0; i < in.size(); ++i) stuffed[i * by.factor] = static_cast<double>(by.factor) * in[i];
  ASSERT_AT_MOST(error_db(as_signal(interpolated(in, by)), convolved(stuffed, by.kernel)), kRounding);
}

TEST_EACH(decimator_equals_convolution_and_dropping, cases().size()) {
  const Case& by = cases()[index];
  const std::vector<float> in = noise(1000 * by.factor);
  const Signal all = convolved(as_signal(in), by.kernel);
  Signal kept;
  for (std::size_t i = by.factor - 1; i < all.size(); i += by.factor) kept.push_back(all[i]);
  ASSERT_AT_MOST(error_db(decimated(in, by), kept), kRounding);
}

TEST_EACH(blackman_kernel_has_unity_gain_and_stops_at_74_db, 3) {
  const Signal kernel = as_signal(cases()[index].kernel);
  const double cutoff = 0.5 / static_cast<double>(cases()[index].factor);
  const double transition = 5.6 / kArticleTaps;  // a Blackman window's
  ASSERT_AT_MOST(std::abs(gain_at(kernel, 0) - 1.0), 1e-6);
  ASSERT_AT_LEAST(gain_range_db(kernel, 0, cutoff - transition / 2).first, -0.01);
  ASSERT_AT_MOST(gain_range_db(kernel, cutoff + transition / 2, 0.5).second, -74);
}

TEST(thesis_kernel_has_the_published_ripple_and_stop_band) {
  const Signal kernel = as_signal(kDecimationKernel);
  const auto [least, greatest] = gain_range_db(kernel, 0, 18.0 / 192);
  ck_assert_uint_eq(kernel.size(), 105);
  ck_assert(std::equal(kernel.begin(), kernel.end(), kernel.rbegin()));
  ASSERT_AT_MOST(greatest - least, 0.13);
  ASSERT_AT_MOST(std::fabs(greatest + least), 0.01);
  ASSERT_AT_MOST(gain_range_db(kernel, 24.0 / 192, 0.5).second, -75);
}

// The article's ring modulator at 44.1 kHz: a tone times a sawtooth at the top of its sweep.
constexpr int kArticleRate = 44100, kTone = 1000, kCarrier = 4990;

// The carrier has the same harmonics at either rate: the 12 that lie below the higher one's Nyquist limit.
void modulate(std::vector<float>& signal, double rate) {
  for (std::size_t i = 0; i < signal.size(); ++i) {
    const double phase = 2 * support::kPi * kCarrier * static_cast<double>(i) / rate;
    double sawtooth = 0;
    for (int harmonic = 1; harmonic <= 12; ++harmonic) sawtooth += std::sin(harmonic * phase) / harmonic;
    signal[i] *= static_cast<float>(sawtooth);
  }
}

// The power below 20 kHz that is in the carrier's sidebands, and the power that is not.
std::pair<double, double> sidebands_and_aliases(const Signal& signal) {
  const auto bins = support::spectrum(support::tail(signal, kArticleRate / 10));
  double sidebands = 0, aliases = 0;
  for (int hertz = 0; hertz <= 20000; hertz += 10) {
    const bool sideband = (hertz + kTone) % kCarrier == 0 || (hertz - kTone) % kCarrier == 0;
    (sideband ? sidebands : aliases) += std::norm(bins[hertz / 10]);
  }
  return {sidebands, aliases};
}

TEST(ring_modulator_aliases_less_at_three_times_the_rate) {
  const Signal tone = support::sine(kTone, 0.5, 0.2, kArticleRate);
  const Case& by_three = cases()[1];
  std::vector<float> plain(tone.begin(), tone.end());
  std::vector<float> fine = interpolated(plain, by_three);
  modulate(plain, kArticleRate);
  modulate(fine, 3 * kArticleRate);
  const auto [sound, aliases] = sidebands_and_aliases(as_signal(plain));
  const auto [fine_sound, fine_aliases] = sidebands_and_aliases(decimated(fine, by_three));
  ASSERT_AT_LEAST(10 * std::log10(aliases / sound), -15);
  ASSERT_AT_MOST(10 * std::log10(fine_aliases / fine_sound), -74);
  ASSERT_AT_MOST(std::fabs(10 * std::log10(fine_sound / sound)), 0.01);
}

}  // namespace
}  // namespace baseline
