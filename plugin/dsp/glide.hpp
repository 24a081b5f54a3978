// Controls move in ticks of under a millisecond, counted in frames from the moment that one is touched,
// so that the sound does not depend on the host's blocks.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "dsp/controls.hpp"
#include "dsp/tape.hpp"

namespace verdigris::VERDIGRIS_ISA {

// The nearest valid value, or the default for NaN.
inline float valid(float value, const Range& range) {
  uint32_t pattern = 0;  // -ffast-math may not be trusted with a comparison
  std::memcpy(&pattern, &value, sizeof pattern);
  const bool is_nan = (pattern & 0x7fffffffU) > 0x7f800000U;
  return is_nan ? range.initial : std::clamp(value, range.minimum, range.maximum);
}

inline int valid_choice(float value, const Range& range) {
  return static_cast<int>(valid(value, range) + 0.5F);
}

// A knob that follows its control exponentially, and snaps to it when close.
struct Glide {
  static constexpr double kSeconds = 8e-3;

  bool moving() const { return value != target; }

  // Returns whether it moved.
  bool tick(float share) {
    constexpr float kClose = 1e-3F;
    if (!moving()) return false;
    value = std::fabs(target - value) < kClose ? target : value + share * (target - value);
    return true;
  }

  float value = 0, target = 0;
};

// A gain that goes in a straight line from one tick's value to the next.
class TickedGain {
 public:
  // Starts a tick. The gain stays where the last one ended, unless it is given somewhere to head for.
  void tick() { from_ = to_; }
  void head_for(double value) { to_ = static_cast<float>(value); }

  bool moving() const { return from_ != to_; }
  bool rests_at(float value) const { return from_ == value && to_ == value; }

  // For a chunk that starts `done` frames into a tick of `frames`.
  Ramp ramp(int done, int frames) const {
    const float slope = (to_ - from_) / static_cast<float>(frames);
    return {from_ + slope * static_cast<float>(done), slope};
  }

 private:
  float from_ = 0, to_ = 0;
};

}  // namespace verdigris::VERDIGRIS_ISA
