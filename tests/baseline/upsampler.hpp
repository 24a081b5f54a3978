// The input and its derivative at four times the rate (thesis, sections 4.1 and 5.3).
// A slope is a derivative times the input's sampling period, so no rate appears here.
#pragma once

#include <algorithm>
#include <array>

#include "vector.hpp"

namespace baseline {

// Eq. 4.1: the slope at x[0], from the three samples on either side.
inline float stencil(const float* x) {
  return (x[3] - x[-3]) * (1.0F / 60) - (x[2] - x[-2]) * (9.0F / 60) + (x[1] - x[-1]) * (45.0F / 60);
}

// The Hermite-Fejér polynomial through four samples and their slopes, between the middle two.
class Upsampler {
 public:
  static constexpr std::size_t kFactor = 4;
  static constexpr int kLatency = 4;  // frames, to the last of the four samples that a frame gives

  void process(const float* in, float* values, float* slopes, std::size_t frames) {
    std::copy_n(in, frames, x_.begin() + kOldSamples);
    for (std::size_t i = 0; i < frames; ++i) d_[kOldSlopes + i] = stencil(&x_[kOldSlopes + i]);
    for (std::size_t i = 0; i < frames; ++i) {
      const float* x = &x_[i];
      const float* d = &d_[i];
      const auto weigh = [x, d](const Weights& w) {
        return (w[0] * x[0] + w[1] * x[1] + w[2] * x[2] + w[3] * x[3]) +
               (w[4] * d[0] + w[5] * d[1] + w[6] * d[2] + w[7] * d[3]);
      };
      const Float4 value = weigh(kValue);
      const Float4 slope = weigh(kSlope);
      store(values + kFactor * i, value);
      store(slopes + kFactor * i, slope);
    }
    std::memmove(x_.data(), x_.data() + frames, kOldSamples * sizeof(float));
    std::memmove(d_.data(), d_.data() + frames, kOldSlopes * sizeof(float));
  }

 private:
  // Eq. 5.29. The rows weigh x0 to x3, then d0 to d3. The columns give u1, u2, u3 and x2, or v1, v2, v3 and
  // d2.
  using Weights = std::array<Float4, 8>;
  static constexpr Float4 kU{196608, 512, 196608, 1};
  static constexpr Weights kValue{
      Float4{3283, 13, 2225, 0} / kU,      Float4{165375, 243, 25725, 0} / kU,
      Float4{25725, 243, 165375, 1} / kU,  Float4{2225, 13, 3283, 0} / kU,
      Float4{735, 3, 525, 0} / kU,         Float4{33075, 81, 11025, 0} / kU,
      Float4{-11025, -81, -33075, 0} / kU, Float4{-525, -3, -735, 0} / kU,
  };
  static constexpr Float4 kV{147456, 256, 147456, 1};
  static constexpr Weights kSlope{
      Float4{11935, -5, -10745, 0} / kV,   Float4{-174825, -405, -152145, 0} / kV,
      Float4{152145, 405, 174825, 0} / kV, Float4{10745, 5, -11935, 0} / kV,
      Float4{2751, -1, -2505, 0} / kV,     Float4{44415, -81, -58905, 0} / kV,
      Float4{-58905, -81, 44415, 1} / kV,  Float4{-2505, -1, 2751, 0} / kV,
  };

  // x_[i] and d_[i] belong to the same instant.
  static constexpr std::size_t kOldSamples = 6, kOldSlopes = 3;
  std::array<float, kOldSamples + kChunk> x_{};
  std::array<float, kOldSlopes + kChunk> d_{};
};

}  // namespace baseline
