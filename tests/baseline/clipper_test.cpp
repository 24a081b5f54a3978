// Node Y, the diode table and the clipper against the thesis's equations, worked in double precision.
#include <cmath>

#include "probes.hpp"
#include "stages.hpp"
#include "support/test.hpp"

namespace baseline {
namespace {

constexpr double kFeedback[] = {51e3, 126e3, 551e3};  // ohms: the drive knob at 0, 5 and 10

// Where a rising function crosses zero.
template <class Function>
double root(double low, double high, Function function) {
  for (int i = 0; i < 70; ++i) {
    const double middle = (low + high) / 2;
    (function(middle) > 0 ? high : low) = middle;
  }
  return low;
}

// Appendix A, with the netlist's 1N4148.
double diode(double volts) {
  return root(-1e-8, 10, [=](double i) { return i - 2.52e-9 * std::expm1((volts - 0.568 * i) / 0.0453155); });
}

double polyline(double volts) {
  const std::vector<Point>& points = diode_polyline();
  std::size_t to = 1;
  while (to + 1 < points.size() && points[to].volts < std::fabs(volts)) ++to;
  const Point a = points[to - 1], b = points[to];
  const double share = (std::fabs(volts) - a.volts) / (b.volts - a.volts);
  return std::copysign(a.amperes + share * (b.amperes - a.amperes), volts);
}

TEST(node_y_is_the_high_pass_of_eq_5_3) {
  const Signal response = impulse_response(NodeY());
  for (const double hertz : {60.0, 720.48, 3000.0, 10000.0}) {
    const Complex analog = 4700.0 / (1.0 / (Complex(0, 2 * support::kPi * hertz) * 47e-9) + 4700.0);
    ASSERT_AT_MOST(std::abs(gain_at(response, hertz / 192e3) / analog - 1.0), 1e-3);
  }
}

TEST(polyline_is_within_half_a_percent_and_takes_seven_comparisons) {
  ASSERT_AT_MOST(diode_polyline().size(), 128);
  for (int millivolts = 1; millivolts <= 5000; ++millivolts) {
    const double volts = millivolts * 1e-3;
    support::describe("%g V", volts);
    ASSERT_AT_MOST(std::fabs(polyline(volts) / (diode(volts) - diode(-volts)) - 1), 0.00502);
  }
}

TEST(table_finds_where_the_line_of_eq_5_20_meets_the_polyline) {
  DiodeTable table;
  for (const double rf : {551e3, 51e3, 126e3}) {
    const double a = Clipper::conductance(rf);
    table.set_conductance(a);
    ck_assert(table.solve(0) == 0);
    for (int i = 0; i < 5000; ++i) {
      const auto c = static_cast<float>((i % 2 == 0 ? 1e-11 : -1e-11) * std::pow(1.0054, i));  // to 5 A
      const double delta = root(-5, 5, [=](double volts) { return polyline(volts) + a * volts - c; });
      support::describe("Rf %g, C %g", rf, c);
      ASSERT_AT_MOST(std::fabs(table.solve(c) / delta - 1), 1e-6);
    }
  }
}

TEST_EACH(clipper_takes_the_implicit_euler_step_of_eq_5_17, std::size(kFeedback)) {
  const double rf = kFeedback[index], cf = 51e-12, rg = 4700, h = 1 / 192e3, omega = 2 * support::kPi * 1500;
  DiodeTable table;
  table.set_conductance(Clipper::conductance(rf));
  Clipper clipper;
  NodeY node_y;
  Signal ours, exact{0};
  double largest_delta = 0;
  for (int n = 1; n <= 2000; ++n) {
    // A sine that swells from a microvolt to the 5 V of section 5.2.
    const double peak = 5 * std::exp((n - 2000) / 130.0);
    const auto in = static_cast<float>(peak * std::sin(omega * n * h));
    const double derivative = peak * omega * std::cos(omega * n * h);
    const float y = node_y.step(in);
    ours.push_back(clipper.step(table, in, static_cast<float>(derivative / 48e3), y));
    exact.push_back(root(-10, 10, [&](double out) {
      const double delta = out - in;
      return out - exact.back() - h * (derivative + y / (rg * cf) - delta / (rf * cf) - polyline(delta) / cf);
    }));
    ASSERT_AT_MOST(std::fabs(ours.back() - exact.back()), 1e-4 * peak);
    largest_delta = std::max(largest_delta, std::fabs(ours.back() - in));
  }
  ASSERT_AT_MOST(support::error_db(ours, support::tail(exact, ours.size())), -130);
  ck_assert_double_eq_tol(largest_delta, 0.575, 0.025);  // eq. 5.25 bounds it at 0.6
}

}  // namespace
}  // namespace baseline
