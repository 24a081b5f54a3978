// The thesis's three recurrences, each of which takes one sample at 192 kHz at a time.
#pragma once

#include <cmath>

#include "diode_table.hpp"

namespace baseline {

constexpr double kRate = 48000;            // Hz
constexpr double kStep = 1 / (4 * kRate);  // s, the thesis's h
constexpr double kRg = 4.7e3;              // ohms
constexpr double kCg = 47e-9;              // F
constexpr double kCf = 51e-12;             // F

// Silence would otherwise end in denormals. No state falls from this floor to one within a chunk.
inline void flush(float& state) {
  if (std::fabs(state) < 1e-20F) state = 0;
}

// Section 5.1.3: the high-pass of Cg and Rg, eq. 5.3, by the bilinear transform.
class NodeY {
 public:
  float step(float in) {
    out_ = kGain * (in - in_) + kPole * out_;
    in_ = in;
    return out_;
  }

  void settle() { flush(out_); }

 private:
  static constexpr double kK = 2 * kRg * kCg / kStep;
  static constexpr float kGain = kK / (kK + 1);
  static constexpr float kPole = (kK - 1) / (kK + 1);
  float in_ = 0, out_ = 0;
};

// Eq. 5.17 to 5.20: the clipping op-amp's output, by the implicit Euler method.
class Clipper {
 public:
  // A of eq. 5.20, which the table has to be set to.
  static double conductance(double rf) { return kCf / kStep + 1 / rf; }

  // `slope` is the input's derivative over kRate. The last output is split as in_ + delta_,
  // so that only one product and one sum lie between one solution and the next.
  float step(const DiodeTable& diodes, float in, float slope, float y) {
    const float known = kCfOverStep * (in_ - in) + kCfRate * slope + kGg * y;
    delta_ = diodes.solve(kCfOverStep * delta_ + known);
    in_ = in;
    return in + delta_;
  }

  void settle() { flush(delta_); }

 private:
  static constexpr float kCfOverStep = kCf / kStep, kCfRate = kCf * kRate, kGg = 1 / kRg;
  float in_ = 0, delta_ = 0;
};

// Section 5.4 and appendix D: one biquad, whose poles, zeros and gain lie between two rows of Table 2.
class Tone {
 public:
  // `position` is the share of the pot's track, 0 to 1.
  void set(double position);

  float step(float in) {
    const float out = b0_ * in + first_;
    first_ = b1_ * in + second_ - a1_ * out;
    second_ = b2_ * in - a2_ * out;
    return out;
  }

  // Both or neither: the two nearly cancel, so clearing one would be a kick.
  void settle() {
    float both = std::fabs(first_) + std::fabs(second_);
    flush(both);
    if (both == 0) first_ = second_ = 0;
  }

 private:
  float b0_ = 0, b1_ = 0, b2_ = 0, a1_ = 0, a2_ = 0;
  float first_ = 0, second_ = 0;
};

}  // namespace baseline
