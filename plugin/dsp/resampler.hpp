// The outer pair of polyphase FIR resamplers, by 1, 2 or 4. No stuffed zero is multiplied, and no output
// is computed only to be dropped. The input of each has as much of its past as the filter is long.
#pragma once

#include "dsp/fir_design.hpp"
#include "dsp/simd.hpp"

namespace verdigris::VERDIGRIS_ISA {

class Upsampler {
 public:
  static constexpr int kMostFrames = 16;

  // `taps` are at the higher rate, and `length` is a multiple of 4.
  void prepare(int factor, const float* taps, int length) {
    factor_ = factor;
    groups_ = length / kQuad;
    for (int g = 0; g < groups_; ++g) taps_[g] = Factors(taps + kQuad * g);
  }

  void process(const float* in, float* out, int frames) const {
    if (factor_ == 1) run<1>(in, out, frames);
    if (factor_ == 2) run<2>(in, out, frames);
    if (factor_ == 4) run<4>(in, out, frames);
  }

 private:
  // Each phase is filtered for a vector of frames, and then the phases are interleaved.
  template <int Factor>
  void run(const float* in, float* out, int frames) const {
    for (int i = 0; i < frames; i += kLanes) {
      Vec sums[kQuad] = {0.0F, 0.0F, 0.0F, 0.0F};
      const float* at = in + i;
      for (int g = 0; g < groups_; ++g, at -= kQuad / Factor) {
        taps_[g].add_products({load(at), load(at - 1 / Factor), load(at - 2 / Factor), load(at - 3 / Factor)},
                              sums);
      }
      if constexpr (Factor == 1) sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      if constexpr (Factor == 2) {
        const Vec even = sums[0] + sums[2], odd = sums[1] + sums[3];
        sums[0] = shuffle<0, 4, 1, 5>(even, odd);
        sums[1] = shuffle<2, 6, 3, 7>(even, odd);
      }
      if constexpr (Factor == 4) transpose(sums);
      for (int k = 0; k < Factor; ++k) store_quads(out + Factor * i + kQuad * k, Factor * kQuad, sums[k]);
    }
  }

  int factor_ = 1, groups_ = 0;
  Factors taps_[kMostFrames];
};

class Decimator {
 public:
  // The newest sample of each frame meets taps[0]. `length` is a multiple of 8.
  void prepare(int factor, const float* taps, int length) {
    factor_ = factor;
    length_ = length;
    for (int i = 0; i < length; ++i) reversed_[i] = taps[length - 1 - i];
  }

  // Four dot products at once. Like every stage, it fills whole vectors of `out`.
  void process(const float* in, float* out, int frames) const {
    const int factor = factor_, length = length_;
    const int whole = (frames + kLanes - 1) / kLanes * kLanes;
    for (int i = 0; i < whole; i += kQuad) {
      const float* oldest = in + factor * (i + 1) - length;
      Vec sums[kQuad] = {0.0F, 0.0F, 0.0F, 0.0F};
      for (int tap = 0; tap < length; tap += kLanes) {
        const Vec weights = load(reversed_ + tap);
        for (int k = 0; k < kQuad; ++k) sums[k] = mul_add(load(oldest + factor * k + tap), weights, sums[k]);
      }
      store_sums(out + i, sums);
    }
  }

 private:
  int factor_ = 1, length_ = 0;
  alignas(Vec) float reversed_[kMostTaps] = {};
};

}  // namespace verdigris::VERDIGRIS_ISA
