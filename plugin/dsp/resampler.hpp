// The outer pair of polyphase FIR resamplers, by 1, 2 or 4. No stuffed zero is multiplied, and no output
// is computed only to be dropped. The input of each has as much of its past as the filter is long.
#pragma once

#include "dsp/fir_design.hpp"
#include "dsp/simd.hpp"

namespace verdigris {

class Upsampler {
 public:
  static constexpr int kMostFrames = 16;

  // `taps` are at the higher rate, and `length` is a multiple of 4.
  void prepare(int factor, const float* taps, int length) {
    factor_ = factor;
    groups_ = length / kLanes;
    for (int g = 0; g < groups_; ++g) taps_[g] = Factors(load(taps + kLanes * g));
  }

  void process(const float* in, float* out, int frames) const {
    if (factor_ == 1) run<1>(in, out, frames);
    if (factor_ == 2) run<2>(in, out, frames);
    if (factor_ == 4) run<4>(in, out, frames);
  }

 private:
  // Each phase is filtered for four frames at once, and then the phases are interleaved.
  template <int Factor>
  void run(const float* in, float* out, int frames) const {
    for (int i = 0; i < frames; i += kLanes) {
      Vec sums[kLanes] = {0.0F, 0.0F, 0.0F, 0.0F};
      const float* newest = in + i;
      for (int g = 0; g < groups_; ++g, newest -= kLanes / Factor) {
        for (int k = 0; k < kLanes; ++k) sums[k] = mul_add(load(newest - k / Factor), taps_[g][k], sums[k]);
      }
      if constexpr (Factor == 1) sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      if constexpr (Factor == 2) {
        const Vec even = sums[0] + sums[2], odd = sums[1] + sums[3];
        sums[0] = shuffle<0, 4, 1, 5>(even, odd);
        sums[1] = shuffle<2, 6, 3, 7>(even, odd);
      }
      if constexpr (Factor == 4) transpose(sums);
      for (int k = 0; k < Factor; ++k) store(out + Factor * i + kLanes * k, sums[k]);
    }
  }

  int factor_ = 1, groups_ = 0;
  Factors taps_[kMostFrames];
};

class Decimator {
 public:
  // The newest sample of each frame meets taps[0]. `length` is a multiple of 4.
  void prepare(int factor, const float* taps, int length) {
    factor_ = factor;
    length_ = length;
    for (int i = 0; i < length; ++i) reversed_[i] = taps[length - 1 - i];
  }

  // Four dot products at once.
  void process(const float* in, float* out, int frames) const {
    const int factor = factor_, length = length_;
    for (int i = 0; i < frames; i += kLanes) {
      const float* oldest = in + factor * (i + 1) - length;
      Vec sums[kLanes] = {0.0F, 0.0F, 0.0F, 0.0F};
      for (int tap = 0; tap < length; tap += kLanes) {
        const Vec weights = load(reversed_ + tap);
        for (int k = 0; k < kLanes; ++k) sums[k] = mul_add(load(oldest + factor * k + tap), weights, sums[k]);
      }
      transpose(sums);
      store(out + i, (sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
  }

 private:
  int factor_ = 1, length_ = 0;
  alignas(Vec) float reversed_[kMostTaps] = {};
};

}  // namespace verdigris
