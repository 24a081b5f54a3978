// The inner pair of polyphase resamplers, around the feedback network. Both are the cubic B-spline: four
// taps a phase, and a fourfold zero on each image. The outer pair makes up for their droop.
#pragma once

#include "dsp/simd.hpp"

namespace verdigris {

constexpr int kMostSteps = 8;

// Sample t is cut into steps that lie between samples t-2 and t-1, and draw on, or add to, t-3 to t.
struct Spline {
  static constexpr int kDelay = 3;  // samples, there and back

  // The weights of four samples, oldest first, at a point u of the way between the middle two.
  static Vec basis(double u) {
    const auto outer = [](double w) { return static_cast<float>(w * w * w / 6); };
    const auto inner = [](double w) { return static_cast<float>(2. / 3 - w * w * (1 - w / 2)); };
    return {outer(1 - u), inner(u), inner(1 - u), outer(u)};
  }

  // `lag` delays the interpolated signal by a small part of a sample.
  void prepare(int steps_a_sample, double lag) {
    steps = steps_a_sample;
    for (float& tap : through) tap = 0;
    for (int step = 0; step < steps; ++step) {
      const double u = (step + 0.5) / steps;
      const Vec weights = basis(u);
      const Vec shares = weights * (1 / static_cast<float>(steps));
      up[step] = Factors(basis(u - lag));
      down[step] = Factors(shares);
      for (int from = 0; from < kLanes; ++from) {
        for (int to = 0; to < kLanes; ++to) through[kDelay - from + to] += weights[from] * shares[to];
      }
    }
  }

  int steps;
  Factors up[kMostSteps], down[kMostSteps];
  float
      through[2 * kDelay + 1];  // up and then down, as one symmetric filter, for a signal that needs no steps
};

}  // namespace verdigris
