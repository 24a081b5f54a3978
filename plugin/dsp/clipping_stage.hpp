// The clipping stage. The op-amp puts its input across Cg and Rg, drives their current through the
// feedback network, and gives out the input plus the voltage across that network.
#pragma once

#include <cfloat>

#include "dsp/feedback_solver.hpp"
#include "dsp/one_pole.hpp"
#include "dsp/rails.hpp"
#include "dsp/tape.hpp"

namespace verdigris {

// What depends on the diodes and the rate, and on no knob.
struct ClipperTables {
  void prepare(const parts::DiodePair& diodes, double sample_period, int steps) {
    pair = diodes;
    period = sample_period;
    step.prepare(pair, period / steps);
    // The current lags the input as the op-amp does, and a diode lets go late by its transit time.
    spline.prepare(steps, (kClipperLag + pair.positive.transit_time) / period);
    railed.prepare(pair);
    least_conductance = 1 / (parts::kRfFixed + parts::kDrivePot) + leakage(pair);
    tabulate_diodes(slow, e_fold_volts(pair.positive), pair, 1 / least_conductance);
  }

  parts::DiodePair pair;
  double period;
  FeedbackStep step;
  Spline spline;
  RailedDiodes railed;
  double least_conductance;
  Curve<256> slow;
};

template <int Channels>
class ClippingStage {
 public:
  static constexpr int kDelay = Spline::kDelay;  // samples

  void prepare(const ClipperTables& tables, double cg) {
    using namespace parts;
    tables_ = &tables;
    // Above the corner of Cg and Rg the op-amp's lag is a capacitance; below it, nothing. The difference is
    // a negative conductance, which the solver takes, less the same again through that corner's low-pass.
    lag_conductance_ = kLagCapacitance / (kRg * cg) +
                       (kOpAmpLag * kOpAmpResistance / (kRs * kRs * kCs) - 1 / kOpAmpGain) / kRg;
    solver_.prepare(tables.step, tables.spline, Rails::kRoom);
    for (Channel& channel : channels_) {
      channel.cg.tune(tables.period, kRg * cg);
      channel.slow_v.tune(tables.period, kRg * cg);
      channel.rails.prepare(tables.railed, tables.pair, tables.period);
    }
  }

  void tune(double drive_track, double tone_track) {
    const double conductance =
        1 / (parts::kRfFixed + parts::kDrivePot * drive_track) + leakage(tables_->pair);
    solver_.tune(conductance - lag_conductance_);
    const auto knee = [](const parts::Diode& d, double g) { return forward_volts(d, e_fold_volts(d) * g); };
    const parts::DiodePair& pair = tables_->pair;
    const double ef = e_fold_volts(pair.positive), up = knee(pair.positive, conductance);
    const double cell = ef * (up + 2 * ef) / (knee(pair.positive, tables_->least_conductance) + 2 * ef);
    high_ = up / cell;
    low_ = -knee(pair.negative, conductance) / cell;
    gain_ = static_cast<float>(1 / (conductance * parts::kRg * cell));
    cell_ = cell / tables_->step.volts_per_cell;
    for (Channel& channel : channels_) {
      channel.linear_v.tune(tables_->period, tables_->step.capacitance / conductance);
      channel.rails.tune(conductance, tone_track);
    }
  }

  void reset() {
    solver_.reset();
    for (Channel& channel : channels_) {
      for (OnePole* pole : {&channel.cg, &channel.linear_v, &channel.slow_v}) pole->set_volts(0);
      for (Tape<kLanes>* tape : {&channel.current, &channel.guess, &channel.centre}) tape->forget();
      channel.input.forget();
      channel.rails.reset();
    }
  }

  void take_charge(const ClippingStage& other) {
    reset();
    for (int c = 0; c < Channels; ++c) channels_[c].cg.set_volts(other.channels_[c].cg.volts());
  }

  float* input(int channel) { return channels_[channel].input.now(); }

  void process(float* const (&out)[Channels], int count) {
    bool railed = false;
    for (Channel& channel : channels_) railed |= channel.rails.near(peak(channel.input.now(), count));

    FeedbackSignals signals[Channels];
    for (int c = 0; c < Channels; ++c) {
      Channel& channel = channels_[c];
      if (railed) {
        charge_near_rails(channel, count);
        find_current<true>(channel, count);
      } else {
        find_current<false>(channel, count);
      }
      signals[c] = {channel.current.now(), channel.guess.now(), channel.centre.now(), out[c]};
    }
    solver_.process(signals, count, railed);

    for (int c = 0; c < Channels; ++c) {
      Channel& channel = channels_[c];
      add_input(channel.input.now(), out[c], count);
      channel.input.advance(count);
      channel.current.advance(count);
      channel.guess.advance(count);
      if (railed) channel.centre.advance(count);
    }
  }

 private:
  struct Channel {
    Tape<2 * kLanes> input;
    Tape<kLanes> current, guess, centre;
    OnePole cg, linear_v, slow_v;
    Rails rails;
  };

  static float peak(const float* signal, int count) {
    Vec most = 0.0F;
    for (int i = 0; i < count; i += kLanes) most = max(most, abs(load(signal + i)));
    return largest(most);
  }

  // Leaves the voltage across Rg in `current`.
  void charge_near_rails(Channel& channel, int count) {
    float* input = channel.input.now();
    float* centre = channel.centre.now();
    channel.rails.process(input, channel.cg, channel.current.now(), centre, count);
    // Beyond this the output is on the rail whatever the input is, and v would leave its curve.
    constexpr auto kMost = static_cast<float>(parts::kOpAmpSwing + 0.3);
    const Vec per_volt = static_cast<float>(1 / tables_->step.volts_per_cell);
    for (int i = 0; i < count; i += kLanes) {
      store(input + i, clamp(load(input + i), -kMost, kMost));
      store(centre + i, per_volt * (load(centre + i) - load(input + i)));
    }
  }

  template <bool Charged>
  void find_current(Channel& channel, int count) {
    const FeedbackStep& step = tables_->step;
    const double per_ampere = step.ohms / step.volts_per_cell;
    const double high_pass = Charged ? 1 : channel.cg.high_pass_gain();
    const Vec to_current = static_cast<float>(high_pass * per_ampere / parts::kRg);
    const Vec to_v = static_cast<float>(high_pass) * gain_;
    const Vec lag = static_cast<float>(-lag_conductance_ * step.ohms);
    const auto most = static_cast<float>(per_ampere * kMostCurrent);
    const Vec to_speed = to_v * 0.25F;
    const Vec low = low_, high = high_, cell = cell_;
    const auto& slow = tables_->slow;
    OnePole cg = channel.cg, linear_v = channel.linear_v, slow_v = channel.slow_v;
    const float* input = channel.input.now();
    float* current = channel.current.now();
    float* guess = channel.guess.now();
    for (int i = 0; i < count; i += kLanes) {
      const Vec across_rg = Charged ? load(current + i) : load(input + i) - cg(load(input + i));
      const Vec speed = to_speed * abs(load(input + i) - load(input + i - 1));
      const Vec still =
          slow(clamp(rough_quotient(to_v * across_rg, max(speed, 1.0F)), -slow.kReach, slow.kReach));
      const Vec open = clamp(still, low, high);
      const Vec rough_v = cell * (still - open + linear_v(open));
      const Vec drive = clamp(mul_add(lag, slow_v(rough_v), to_current * across_rg), -most, most);
      store(guess + i, rough_v);
      store(current + i, zero_outside(drive, 1e3F * kSilence, FLT_MAX));
    }
    if (!Charged) {
      cg.advance(count);
      channel.cg.set_volts(cg.volts());
    }
    linear_v.advance(count);
    slow_v.advance(count);
    channel.linear_v.set_volts(linear_v.volts());
    channel.slow_v.set_volts(slow_v.volts());
  }

  // From v in cells to the op-amp's output in volts. The input takes the same filter as v did.
  void add_input(const float* input, float* out, int count) const {
    const float* taps = tables_->spline.through;
    const Vec volts_per_cell = static_cast<float>(tables_->step.volts_per_cell);
    const Vec weights[] = {taps[kDelay], taps[kDelay + 1], taps[kDelay + 2], taps[kDelay + 3]};
    for (int i = 0; i < count; i += kLanes) {
      const float* middle = input + i - kDelay;
      Vec sum = mul_add(load(out + i), volts_per_cell, load(middle) * weights[0]);
      for (int k = 1; k <= kDelay; ++k) sum = mul_add(load(middle - k) + load(middle + k), weights[k], sum);
      store(out + i, sum);
    }
  }

  const ClipperTables* tables_ = nullptr;
  double lag_conductance_ = 0;
  float cell_ = 0, gain_ = 0;  // from the voltage across Rg to v in cells, with the diodes off
  float low_ = 0, high_ = 0;   // where they turn on, in cells
  Channel channels_[Channels];
  FeedbackSolver<Channels> solver_;
};

}  // namespace verdigris
