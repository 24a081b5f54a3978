// The voltage on a capacitor that charges through a resistor, a vector of samples at a time:
//
//     y[n] = y[n-1] + share (x[n] - y[n-1])
//
// Every recursive filter in the pedal is made of these. The pole is exact; the price is that y runs half a
// sample early, which x - y, the high-pass, does not.
#pragma once

#include "dsp/maths.hpp"
#include "dsp/simd.hpp"

namespace verdigris::VERDIGRIS_ISA {

class OnePole {
 public:
  // `share` is charged_share(period / time constant).
  void tune(double share) {
    float shares[kLanes];
    float poles[kLanes];
    double left = 1;
    for (int i = 0; i < kLanes; ++i) {
      left *= 1 - share;
      shares[i] = static_cast<float>(1 - left);
      poles[i] = i < kQuad ? static_cast<float>(left) : poles[i - kQuad];
    }
    shares_ = Vec(shares, 1);
    poles_ = Vec(poles, 1);
  }

  float share() const { return shares_[0]; }

  // What makes x - y a high-pass of unit gain.
  float high_pass_gain() const { return 1 + 0.5F * shares_[0] / poles_[0]; }

  float volts() const { return volts_; }
  void set_volts(float volts) { volts_ = volts; }

  // The filter for the length of one chunk, in registers. It hands its state back when it ends.
  class Run {
   public:
    VERDIGRIS_INLINE Run(OnePole& owner, int count)
        : owner_(owner),
          last_lane_((count - 1) % kLanes),
          y_(owner.volts_),
          share_(owner.shares_[0]),
          pole_(owner.poles_[0]),
          pole_squared_(owner.poles_[1]),
          shares_(owner.shares_),
          poles_(owner.poles_) {}
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    VERDIGRIS_INLINE ~Run() {
      float lanes[kLanes];
      store(lanes, y_);
      owner_.volts_ = lanes[last_lane_];
    }

    VERDIGRIS_INLINE Vec operator()(Vec x) {
      // A running sum by doubling: each lane takes in all the earlier ones, faded by the pole.
      x = mul_add(pole_, shift_quads<1>(kTrickle, x), x);
      x = mul_add(pole_squared_, shift_quads<2>(kTrickle, x), x);
      x = carry_over(poles_, x);
      // In this form a pole of a few hertz keeps its precision.
      const Vec before = last(y_);
      y_ = mul_add(share_, x, before) - shares_ * before;
      return y_;
    }

   private:
    // In silence y settles near this many volts, instead of decaying into denormal numbers.
    static constexpr float kTrickle = 1e-14F;

    OnePole& owner_;
    int last_lane_;
    Vec y_, share_, pole_, pole_squared_, shares_, poles_;
  };

 private:
  Vec shares_{};  // 1 - pole^(lane + 1)
  Vec poles_{};   // pole^(place in the quad + 1)
  float volts_ = 0;
};

}  // namespace verdigris::VERDIGRIS_ISA
