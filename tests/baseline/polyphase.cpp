#include "polyphase.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "vector.hpp"

namespace baseline {
namespace {

// Eight independent sums hide the latency of an addition.
constexpr std::size_t kSums = 8;
static_assert(kChunk % (4 * kSums) == 0, "the last pass over a chunk must stay inside it");

std::vector<Branch> split(const std::vector<float>& kernel, std::size_t factor, float gain) {
  std::vector<Branch> branches;
  branches.reserve(factor);
  for (std::size_t phase = 0; phase < factor; ++phase) branches.emplace_back(kernel, phase, factor, gain);
  return branches;
}

}  // namespace

Branch::Branch(const std::vector<float>& kernel, std::size_t first, std::size_t factor, float gain) {
  for (std::size_t tap = first; tap < kernel.size(); tap += factor) taps_.push_back(gain * kernel[tap]);
  signal_.resize(taps_.size() + kChunk);
}

void Branch::accumulate(float* sums, std::size_t frames) {
  for (std::size_t frame = 0; frame < frames; frame += 4 * kSums) {
    std::array<Float4, kSums> sum;
    for (std::size_t i = 0; i < kSums; ++i) sum[i] = load(sums + frame + 4 * i);
    const float* samples = input() + frame;
    for (const float tap : taps_) {
      for (std::size_t i = 0; i < kSums; ++i) sum[i] += tap * load(samples + 4 * i);
      --samples;
    }
    for (std::size_t i = 0; i < kSums; ++i) store(sums + frame + 4 * i, sum[i]);
  }
  std::memmove(signal_.data(), signal_.data() + frames, taps_.size() * sizeof(float));
}

Interpolator::Interpolator(const std::vector<float>& kernel, std::size_t factor)
    : branches_(split(kernel, factor, static_cast<float>(factor))) {}

void Interpolator::process(const float* in, float* out, std::size_t frames) {
  const std::size_t factor = branches_.size();
  for (std::size_t phase = 0; phase < factor; ++phase) {
    std::array<float, kChunk> sums{};
    std::copy_n(in, frames, branches_[phase].input());
    branches_[phase].accumulate(sums.data(), frames);
    for (std::size_t frame = 0; frame < frames; ++frame) out[frame * factor + phase] = sums[frame];
  }
}

Decimator::Decimator(const std::vector<float>& kernel, std::size_t factor)
    : branches_(split(kernel, factor, 1)) {}

void Decimator::process(const float* in, float* out, std::size_t frames) {
  const std::size_t factor = branches_.size();
  std::array<float, kChunk> sums{};
  for (std::size_t phase = 0; phase < factor; ++phase) {
    const float* samples = in + factor - 1 - phase;
    float* signal = branches_[phase].input();
#pragma GCC unroll 4
    for (std::size_t frame = 0; frame < frames; ++frame) signal[frame] = samples[frame * factor];
    branches_[phase].accumulate(sums.data(), frames);
  }
  std::copy_n(sums.begin(), frames, out);
}

std::vector<float> blackman_sinc(std::size_t taps, double cutoff) {
  const auto order = static_cast<double>(taps - 1);
  std::vector<float> kernel(taps);
  for (std::size_t i = 0; i < taps; ++i) {
    const double offset = static_cast<double>(i) - order / 2;
    const double sinc = offset == 0 ? 2 * cutoff : std::sin(2 * M_PI * cutoff * offset) / (M_PI * offset);
    const double angle = 2 * M_PI * static_cast<double>(i) / order;
    kernel[i] = static_cast<float>(sinc * (0.42 - 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle)));
  }
  const double sum = std::accumulate(kernel.begin(), kernel.end(), 0.0);
  for (float& tap : kernel) tap = static_cast<float>(tap / sum);
  return kernel;
}

}  // namespace baseline
