#include "thesis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace baseline {
namespace {

// NaN counts as 0.
float knob(float value) { return value > 0 ? std::min(value, 10.0F) : 0; }

}  // namespace

Thesis::Thesis() : decimator_({kDecimationKernel.begin(), kDecimationKernel.end()}, Upsampler::kFactor) {
  set_knobs(5, 5, 5);
}

void Thesis::set_knobs(float drive, float tone, float level) {
  if (knob(drive) != drive_) {
    drive_ = knob(drive);
    diodes_.set_conductance(Clipper::conductance(51e3 + 500e3 * (std::pow(32, drive_ / 10.0) - 1) / 31));
  }
  if (knob(tone) != tone_) {
    tone_ = knob(tone);
    recurrences_.tone.set(tone_ * tone_ / (tone_ * tone_ + (10 - tone_) * (10 - tone_)));
  }
  gain_ = knob(level) / 10 / kFullScale;
}

void Thesis::process(const float* in, float* out, std::size_t frames) {
  for (std::size_t done = 0; done < frames; done += kChunk) {
    process_chunk(in + done, out + done, std::min(kChunk, frames - done));
  }
}

void Thesis::process_chunk(const float* in, float* out, std::size_t frames) {
  std::array<float, Upsampler::kFactor * kChunk> volts, slopes;
  for (std::size_t i = 0; i < frames; ++i) out[i] = kFullScale * in[i];
  upsampler_.process(out, volts.data(), slopes.data(), frames);

  // A copy stays in registers. In one loop, the two filters run while the clipper waits for its table.
  Recurrences now = recurrences_;
  for (std::size_t i = 0; i < Upsampler::kFactor * frames; ++i) {
    volts[i] = now.tone.step(now.clipper.step(diodes_, volts[i], slopes[i], now.node_y.step(volts[i])));
  }
  now.node_y.settle();
  now.clipper.settle();
  now.tone.settle();
  recurrences_ = now;

  decimator_.process(volts.data(), out, frames);
  const float gain = gain_;
  for (std::size_t i = 0; i < frames; ++i) out[i] *= gain;
}

}  // namespace baseline
