// The clipping op-amp at its rails. It then no longer holds its inverting input at the signal, so Cg
// stops charging, and leaves the rail late. This runs, a sample at a time, only while the input is hot.
#pragma once

#include <algorithm>

#include "dsp/curve.hpp"
#include "dsp/diodes.hpp"
#include "dsp/one_pole.hpp"
#include "dsp/parts.hpp"

namespace verdigris::VERDIGRIS_ISA {

class Rails {
 public:
  // Rs loads the op-amp's output resistance, so the output stays within kRoom of a centre that is kPull
  // times the voltage on Cs.
  static constexpr double kPull = parts::kOpAmpResistance / (parts::kOpAmpResistance + parts::kRs);
  static constexpr double kRoom = parts::kOpAmpSwing * (1 - kPull);

  void prepare(const DiodeCurves& diodes, double period) {
    const parts::DiodePair& pair = diodes.pair;
    diodes_ = &diodes;
    period_ = period;
    threshold_ = static_cast<float>(kRoom - kPull * parts::kOpAmpSwing - highest_volts(pair));
    watch_samples_ = static_cast<int>(kWatchSeconds / period);
    high_ = static_cast<float>(forward_volts(pair.positive, kUsualCurrent));
    low_ = static_cast<float>(-forward_volts(pair.negative, kUsualCurrent));
  }

  void set_drive(double conductance) { gain_ = static_cast<float>(1 / (conductance * parts::kRg)); }

  void set_tone(double tone_track) {
    using namespace parts;
    const double branch = kRz + kTonePot * tone_track * (1 - tone_track);
    cs_from_rs_ = static_cast<float>(period_ / (kRs * kCs));
    cs_from_cz_ = static_cast<float>(period_ * (1 - tone_track) / (branch * kCs));
    cz_from_cs_ = static_cast<float>(period_ / (branch * kCz));
  }

  void reset() { watch_ = 0; }

  // Whether this chunk may touch a rail, or follows one that did.
  bool near(const float* in, int count) const {
    Vec peak = 0.0F;
    for (int i = 0; i < count; i += kLanes) peak = max(peak, abs(load(in + i)));
    return watch_ > 0 || largest(peak) > threshold_;
  }

  // Charges `cg`, and writes the voltage that Rg would have across it if the op-amp kept up, and the
  // centre of the output's range. Away from the rails that is exactly the linear high-pass.
  void process(const float* in, OnePole& cg, float* across_rg, float* centre, int count) {
    constexpr auto kPerVolt = static_cast<float>(1 / DiodeCurves::kRailedVoltsPerCell);
    constexpr auto kCsLeak = static_cast<float>(1 + parts::kRs / parts::kRtb);
    constexpr auto kSag = static_cast<float>(kPull * parts::kRs / parts::kRg);
    const auto& curve = diodes_->railed;
    const float to_curve = kPerVolt * gain_ / (1 + gain_);
    const float share = cg.share();
    float held = cg.volts();
    for (int i = 0; i < count; ++i) {
      const float input = in[i];
      if (std::fabs(input) > threshold_) {
        if (watch_ == 0) cs_ = cz_ = held;
        watch_ = watch_samples_;
      }
      float drop = input - held;
      centre[i] = 0;
      if (watch_ > 0) {
        --watch_;
        const float side = drop > 0 ? 1.0F : -1.0F;
        const float middle = static_cast<float>(kPull) * cs_;
        const float headroom = middle + side * static_cast<float>(kRoom) - held;
        const float most =
            headroom - curve(std::clamp(headroom * to_curve, -curve.kReach, curve.kReach)) / kPerVolt;
        drop = side * std::min(side * drop, side * most);
        centre[i] = middle - kSag * drop;

        // The tone stage has not run yet, so its capacitors are estimated here.
        const float output =
            std::clamp(input + std::clamp(gain_ * (input - held), low_, high_),
                       middle - static_cast<float>(kRoom), middle + static_cast<float>(kRoom));
        const float between = cs_ - cz_;
        cs_ += cs_from_rs_ * (output - kCsLeak * cs_) - cs_from_cz_ * between;
        cz_ += cz_from_cs_ * between;
      }
      across_rg[i] = input - held - 0.5F * share * drop;
      held += share * drop;
    }
    cg.set_volts(held);
  }

 private:
  static constexpr double kWatchSeconds = 0.025;  // a period of a bass's lowest note
  static constexpr double kUsualCurrent = 60e-6;

  const DiodeCurves* diodes_ = nullptr;
  double period_ = 0;
  float threshold_ = 0, low_ = 0, high_ = 0, gain_ = 0;
  float cs_from_rs_ = 0, cs_from_cz_ = 0, cz_from_cs_ = 0;
  int watch_samples_ = 0, watch_ = 0;
  float cs_ = 0, cz_ = 0;
};

}  // namespace verdigris::VERDIGRIS_ISA
