// The tone filter against the thesis's Table 2 and the circuit's transfer function.
#include <cmath>

#include "probes.hpp"
#include "stages.hpp"
#include "support/test.hpp"

namespace baseline {
namespace {

constexpr double kHertz[] = {60, 150, 400, 720, 1500, 3000, 6000, 10000};

Signal tone_response(double position) {
  Tone tone;
  tone.set(position);
  return impulse_response(tone);
}

struct Roots {
  double position, pole1, pole2, zero1, zero2, gain;
};

// Three rows of the table, then the means of the rows for 0.02 and 0.04, and for 0.98 and 1.
constexpr Roots kRoots[] = {
    {0, 0.988573733, 0.921770981, 0.951611485, -0.665514294, 0.010646047},
    {0.5, 0.985550111, 0.971522586, 0.985362676, -0.665491359, 0.015540709},
    {1, 0.973297472, 0.900786387, 0.980303797, -0.665322887, 0.074949153},
    {0.03, 0.9894427775, 0.9275845645, 0.970286110, -0.6654514155, 0.014584062},
    {0.99, 0.9732920175, 0.9316511655, 0.982496433, -0.665312669, 0.055643404},
};

TEST_EACH(tone_has_the_poles_and_zeros_of_table_2, std::size(kRoots)) {
  const Roots& row = kRoots[index];
  const Signal response = tone_response(row.position);
  for (const double hertz : kHertz) {
    const Complex z = std::polar(1.0, 2 * support::kPi * hertz / 192e3);
    const Complex table = row.gain * (z - row.zero1) * (z - row.zero2) / ((z - row.pole1) * (z - row.pole2));
    ASSERT_AT_MOST(std::abs(gain_at(response, hertz / 192e3) / table - 1.0), 5e-4);
  }
}

double error_against_circuit_db(double position, double bias_siemens) {
  const Signal response = tone_response(position);
  double worst = 0;
  for (const double hertz : kHertz) {
    const Complex ratio = gain_at(response, hertz / 192e3) / tone_circuit(position, hertz, bias_siemens);
    worst = std::max(worst, std::fabs(support::decibels(std::abs(ratio))));
  }
  return worst;
}

// Steps of 0.01 meet every row, and a point between each two. The published table is coarse at the pot's
// ends: its first row is 1.27 dB off, and halfway between its last two is 1.51 dB off.
TEST(tone_follows_eq_2_14_with_its_misprint_mended) {
  for (int percent = 0; percent <= 100; ++percent) {
    support::describe("%d %%", percent);
    ASSERT_AT_MOST(error_against_circuit_db(percent / 100.0, 1e-4), percent < 2 || percent == 99 ? 1.6 : 0.5);
    ASSERT_AT_LEAST(error_against_circuit_db(percent / 100.0, 1e-3), 4);
  }
}

}  // namespace
}  // namespace baseline
