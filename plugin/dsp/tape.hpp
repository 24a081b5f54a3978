// Signals between the stages. A stage handles a whole chunk before the next one starts.
#pragma once

#include "dsp/simd.hpp"

namespace verdigris {

constexpr int kChunkFrames = 128;
constexpr int kMostOversampling = 4;
constexpr int kChunkSamples = kChunkFrames * kMostOversampling;

// A state below this many volts becomes zero, long before it could be a denormal number.
constexpr float kSilence = 1e-11F;

VERDIGRIS_INLINE float settled(float volts) { return __builtin_fabsf(volts) < kSilence ? 0 : volts; }

// A chunk, with the last `Past` samples of earlier chunks in front of it, at negative indices.
//
// Loops run over whole vectors, so they compute up to three samples beyond a chunk's end. Those are
// finite, and no state ever takes them in.
template <int Past, int Length = kChunkSamples>
class Tape {
  static_assert(Past % kLanes == 0 && Length % kLanes == 0);

 public:
  float* now() { return samples_ + Past; }
  const float* now() const { return samples_ + Past; }

  // Ends a chunk of `count` samples.
  void advance(int count) {
    for (int i = 0; i < Past; i += kLanes) store(samples_ + i, load(samples_ + i + count));
  }

  void forget() {
    for (int i = 0; i < Past; i += kLanes) store(samples_ + i, 0.0F);
  }

 private:
  alignas(Vec) float samples_[Past + Length] = {};
};

// A gain that moves in a straight line.
struct Ramp {
  float start, slope;

  VERDIGRIS_INLINE Vec at(int sample) const {
    return mul_add(Vec(static_cast<float>(sample)) + Vec(1, 2, 3, 4), slope, start);
  }
};

}  // namespace verdigris
