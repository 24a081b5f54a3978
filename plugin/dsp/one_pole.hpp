// The voltage on a capacitor that charges through a resistor, four samples at a time:
//
//     y[n] = y[n-1] + share (x[n] - y[n-1])
//
// Every linear filter in the pedal is made of these. The pole is exact; the price is that y runs half a
// sample early, which x - y, the high-pass, does not.
#pragma once

#include "dsp/simd.hpp"
#include "dsp/tape.hpp"

namespace verdigris {

// 1 - exp(-x) for x >= 0. It is exact in floats up to 0.2, within 0.1 % up to 0.7, and never over 1.
inline double charged_share(double x) {
  const double grown = x * (1 + x * (1. / 2 + x * (1. / 6 + x * (1. / 24 + x * (1. / 120)))));
  return grown / (1 + grown);
}

class OnePole {
 public:
  // `period` and `time_constant` are in seconds.
  void tune(double period, double time_constant) {
    const auto one = static_cast<float>(charged_share(period / time_constant));
    const float two = one * (2 - one);
    shares_ = Vec(one, two, one + two - one * two, two * (2 - two));
    share_ = one;
    pole_ = 1 - one;
    pole_squared_ = 1 - two;
  }

  float share() const { return share_[0]; }

  // What makes x - y a high-pass of unit gain.
  double high_pass_gain() const { return (1 - share() / 2.0) / (1.0 - share()); }

  VERDIGRIS_INLINE Vec operator()(Vec x) {
    const Vec before = broadcast<3>(y_);
    x = mul_add(pole_, shift<1>(x), x);
    x = mul_add(pole_squared_, shift<2>(x), x);
    // In this form a pole of a few hertz keeps its precision.
    y_ = mul_add(share_, x, before) - shares_ * before;
    return y_;
  }

  // Ends a chunk of `count` samples.
  void advance(int count) { set_volts(settled(y_[(count - 1) % kLanes])); }

  float volts() const { return y_[3]; }
  void set_volts(float volts) { y_ = volts; }

 private:
  Vec y_ = 0.0F;
  Vec share_ = 0.0F, shares_ = 0.0F;  // after one sample, and after each of four
  Vec pole_ = 0.0F, pole_squared_ = 0.0F;
};

}  // namespace verdigris
