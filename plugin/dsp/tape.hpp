// Signals between the stages. A stage handles a whole chunk before the next one starts.
#pragma once

#include "dsp/simd.hpp"

namespace verdigris::VERDIGRIS_ISA {

constexpr int kChunkFrames = 128;
constexpr int kMostOversampling = 4;
constexpr int kChunkSamples = kChunkFrames * kMostOversampling;

// A chunk, with the last `Past` samples of earlier chunks in front of it, at negative indices.
//
// Loops run over whole vectors, so they compute a few samples beyond a chunk's end. Those are finite, and
// no state ever takes them in.
template <int Past, int Length = kChunkSamples>
class Tape {
  static_assert(Past % kLanes == 0 && Length % kLanes == 0);

 public:
  float* now() { return samples_ + Past; }

  // Ends a chunk of `count` samples.
  void advance(int count) {
    for (int i = 0; i < Past; i += kLanes) store(samples_ + i, load(samples_ + i + count));
  }

  void fill_past(float value) {
    for (int i = 0; i < Past; i += kLanes) store(samples_ + i, value);
  }

 private:
  alignas(Vec) float samples_[Past + Length] = {};
};

// A gain that moves in a straight line, and is `start` just before the first sample.
class Ramp {
 public:
  Ramp(float start, float slope) : start_(start), slope_(slope) {}

  Ramp scaled(float gain, float speed) const { return {start_ * gain, slope_ * gain * speed}; }

  // The next vector of gains.
  VERDIGRIS_INLINE Vec next() {
    const Vec gains = mul_add(place_, slope_, start_);
    place_ = place_ + static_cast<float>(kLanes);
    return gains;
  }

 private:
  static constexpr float kCounting[] = {1, 2, 3, 4, 5, 6, 7, 8};

  float start_, slope_;
  Vec place_ = load(kCounting);
};

}  // namespace verdigris::VERDIGRIS_ISA
