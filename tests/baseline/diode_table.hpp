// The antiparallel diodes as a polyline, and where a line meets it (thesis, sections 4.2, 5.1.4 and 5.5).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace baseline {

struct Point {
  double volts, amperes;
};

// The positive half of the pair's curve, to 5 V, within 0.5 % of its current at every millivolt.
const std::vector<Point>& diode_polyline();

// Solves eq. 5.20, I(delta) = C - A delta, on the polyline.
//
// The line passes through a vertex when C = I + A V. These edges rise with the vertices, so a binary search
// among them finds the segment, and on it delta is linear in C. Two things are done ahead, when A changes,
// and leave the answer as the thesis has it: the division, and the search as far as C's leading bits decide
// it.
class DiodeTable {
 public:
  DiodeTable();
  void set_conductance(double a);

  float solve(float c) const {
    const float size = std::fabs(c);
    const std::size_t bin = bin_of(size);
    std::size_t segment = first_[bin];
    if (segment != first_[bin + 1]) {
      segment = std::upper_bound(&ends_[segment], &ends_[first_[bin + 1]], size) - ends_.data();
    }
    return std::copysign(lines_[segment].offset + lines_[segment].ohms * size, c);
  }

 private:
  struct Line {
    float offset, ohms;
  };

  // 256 bins an octave from 2^-30 A to 2^-8 A, which is over the bound of eq. 5.24. The outer two are open.
  static constexpr int kShift = 23 - 8;
  static constexpr std::int32_t kLowestBin = (127 - 30) << 8;
  static constexpr std::int32_t kBins = 22 << 8;

  static std::size_t bin_of(float amperes) {
    std::int32_t bits = 0;
    std::memcpy(&bits, &amperes, sizeof bits);
    return std::clamp((bits >> kShift) - kLowestBin, 0, kBins - 1);
  }

  std::vector<Line> lines_;
  std::vector<float> ends_;                      // the C at which each segment ends
  std::array<std::uint8_t, kBins + 1> first_{};  // the first segment that reaches into each bin
};

}  // namespace baseline
