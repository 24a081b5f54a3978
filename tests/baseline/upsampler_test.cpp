// The derivative and the upsampler against the thesis's equations.
#include "upsampler.hpp"

#include <cmath>

#include "probes.hpp"
#include "support/test.hpp"

namespace baseline {
namespace {

TEST_EACH(stencil_is_exact_up_to_the_sixth_degree, 7) {
  std::array<float, 7> x{};
  for (int i = 0; i < 7; ++i) x[i] = static_cast<float>(std::pow(1 + (i - 3) / 4.0, index));
  ASSERT_AT_MOST(std::fabs(stencil(&x[3]) - index / 4.0), 1e-6);
}

// The thesis claims 1e-10 over the audio band.
TEST(stencil_is_low_by_2_6_percent_at_10_khz) {
  const double omega = 2 * support::kPi * 10 / 48;
  std::array<float, 7> x{};
  for (int i = 0; i < 7; ++i) x[i] = static_cast<float>(std::sin(omega * (i - 3)));
  ck_assert_double_eq_tol(stencil(&x[3]) / omega, 1 - 0.026, 0.001);
}

// The polynomial of eq. 5.26 in Lagrange's form, `t` frames after x[0].
double hermite(const float* x, double t) {
  double sum = 0;
  for (int node = -1; node <= 2; ++node) {
    double basis = 1, basis_slope = 0;
    for (int other = -1; other <= 2; ++other) {
      if (other == node) continue;
      basis *= (t - other) / (node - other);
      basis_slope += 1.0 / (node - other);
    }
    sum += (x[node] + (t - node) * (stencil(x + node) - 2 * basis_slope * x[node])) * basis * basis;
  }
  return sum;
}

std::pair<Signal, Signal> upsampled(const std::vector<float>& in) {
  Upsampler upsampler;
  std::vector<float> values(4 * in.size()), slopes(4 * in.size());
  in_uneven_chunks(in.size(), [&](std::size_t start, std::size_t count) {
    upsampler.process(&in[start], &values[4 * start], &slopes[4 * start], count);
  });
  return {as_signal(values), as_signal(slopes)};
}

TEST(upsampler_follows_the_hermite_polynomial_four_frames_late) {
  const std::vector<float> in = noise(600);
  Signal values, slopes;
  for (std::size_t frame = 10; frame < in.size(); ++frame) {
    for (const double t : {0.25, 0.5, 0.75, 1.0}) {
      const float* x = &in[frame - 5];
      values.push_back(hermite(x, t));
      slopes.push_back((hermite(x, t + 1e-5) - hermite(x, t - 1e-5)) / 2e-5);
    }
  }
  const auto [our_values, our_slopes] = upsampled(in);
  ASSERT_AT_MOST(support::error_db(support::tail(our_values, values.size()), values), -130);
  ASSERT_AT_MOST(support::error_db(support::tail(our_slopes, slopes.size()), slopes), -130);
}

// Figure 5.5.
TEST(upsampler_is_a_39_tap_kernel_with_a_gain_of_four) {
  std::vector<float> impulse(20);
  impulse[0] = 1;
  const Signal kernel = upsampled(impulse).first;
  ck_assert(kernel[0] != 0 && kernel[38] != 0);
  ck_assert(support::peak(support::slice(kernel, 39, kernel.size())) == 0);
  ASSERT_AT_MOST(std::abs(gain_at(kernel, 0) - 4.0), 1e-6);
}

}  // namespace
}  // namespace baseline
