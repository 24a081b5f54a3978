#include "diode_table.hpp"

#include <limits>

namespace baseline {
namespace {

// The netlist's 1N4148, at 27 degrees C.
constexpr double kSaturation = 2.52e-9;         // A
constexpr double kThermal = 1.752 * 25.865e-3;  // V, times the ideality factor
constexpr double kSeries = 0.568;               // ohms

constexpr int kMillivolts = 5000;
constexpr double kTolerance = 0.005;

// The implicit diode equation of appendix A, by Newton's method on the junction's voltage.
// That starts from what the series resistance alone would pass, so it falls to the root without overshoot.
double diode_amperes(double volts) {
  double junction = volts > 0 ? std::min(volts, kThermal * std::log1p(volts / kSeries / kSaturation)) : volts;
  for (double step = 1; std::fabs(step) > 1e-12; junction -= step) {
    const double amperes = kSaturation * std::expm1(junction / kThermal);
    step = (junction + kSeries * amperes - volts) / (1 + kSeries * (amperes + kSaturation) / kThermal);
  }
  return kSaturation * std::expm1(junction / kThermal);
}

// Greedily: a segment grows while its slope keeps every point that it skips within the tolerance.
std::vector<Point> thinned_curve() {
  constexpr double kSteepest = std::numeric_limits<double>::max();
  std::vector<Point> vertices{{0, 0}};
  Point last{0, 0};
  double least = 0, most = kSteepest;
  const auto slope_to = [&vertices](double volts, double amperes) {
    return (amperes - vertices.back().amperes) / (volts - vertices.back().volts);
  };
  for (int millivolts = 1; millivolts <= kMillivolts; ++millivolts) {
    const double volts = millivolts * 1e-3;
    const double amperes = diode_amperes(volts) - diode_amperes(-volts);
    if (const double slope = slope_to(volts, amperes); slope < least || slope > most) {
      vertices.push_back(last);
      least = 0;
      most = kSteepest;
    }
    least = std::max(least, slope_to(volts, amperes * (1 - kTolerance)));
    most = std::min(most, slope_to(volts, amperes * (1 + kTolerance)));
    last = {volts, amperes};
  }
  vertices.push_back(last);
  return vertices;
}

}  // namespace

const std::vector<Point>& diode_polyline() {
  static const std::vector<Point> vertices = thinned_curve();
  return vertices;
}

DiodeTable::DiodeTable() : lines_(diode_polyline().size() - 1), ends_(lines_.size()) {}

void DiodeTable::set_conductance(double a) {
  const std::vector<Point>& vertices = diode_polyline();
  std::size_t filled = 0;
  for (std::size_t segment = 0; segment < lines_.size(); ++segment) {
    const Point from = vertices[segment], to = vertices[segment + 1];
    const double start = from.amperes + a * from.volts, end = to.amperes + a * to.volts;
    const double ohms = (to.volts - from.volts) / (end - start);
    lines_[segment] = {static_cast<float>(from.volts - ohms * start), static_cast<float>(ohms)};
    ends_[segment] = static_cast<float>(end);

    const std::size_t reach = bin_of(ends_[segment]) + 1;
    std::fill_n(&first_[filled], reach - filled, segment);
    filled = reach;
  }
  first_.back() = static_cast<std::uint8_t>(lines_.size() - 1);
}

}  // namespace baseline
