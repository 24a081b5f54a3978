// The clipping stage. The op-amp puts its input across Cg and Rg, drives their current through the
// feedback network, and gives out the input plus the voltage v across that network.
#pragma once

#include "dsp/feedback_estimate.hpp"
#include "dsp/feedback_solver.hpp"
#include "dsp/one_pole.hpp"
#include "dsp/rails.hpp"
#include "dsp/tape.hpp"

namespace verdigris::VERDIGRIS_ISA {

template <int Channels>
class ClippingStage {
 public:
  // The output is Spline::kDelay samples late, and lacks the op-amp's own delay of kClipperLag.
  void prepare(const DiodeCurves& diodes, const FeedbackStep& step, const Spline& spline, double period,
               double cg) {
    using namespace parts;
    diodes_ = &diodes;
    step_ = &step;
    spline_ = &spline;
    period_ = period;
    // Above the corner of Cg and Rg the op-amp's lag acts as kLagCapacitance; below it, not at all. The
    // difference is a negative conductance, which the solver takes, less the same through that corner's
    // low-pass. The finite gain has the same shape. So, nearly, has Cs's relief of the op-amp's load, which
    // also raises that corner a little.
    const double relief = kOpAmpLag * kOpAmpResistance / (kRs * kRs * kCs * kRg);
    lag_conductance_ = kLagCapacitance / (kRg * cg) - 1 / (kOpAmpGain * kRg) + relief;
    const double corner = 1 / (kRg * cg) + relief / lag_conductance_ / (kRs * kCs);
    solver_.prepare(step, spline, Rails::kRoom);
    const double per_ampere = step.ohms / step.volts_per_cell;
    to_current_ = static_cast<float>(per_ampere / kRg);
    most_current_ = static_cast<float>(per_ampere * kMostCurrent);
    lag_current_ = static_cast<float>(-lag_conductance_ * step.ohms);
    for (Channel& channel : channels_) {
      channel.cg.tune(charged_share(period / (kRg * cg)));
      channel.slow_v.tune(charged_share(period * corner));
      channel.rails.prepare(diodes, step.volts_per_cell, cg, period);
    }
  }

  void set_drive(double track) {
    const double conductance = feedback_conductance(diodes_->pair, track);
    solver_.tune(conductance - lag_conductance_);
    for (Channel& channel : channels_) {
      channel.estimate.tune(*diodes_, *step_, conductance - lag_conductance_, period_);
      channel.rails.set_drive(conductance);
    }
  }

  // The tone stage loads the op-amp, which shows only at the rails.
  void set_tone(double track) {
    for (Channel& channel : channels_) channel.rails.set_tone(track);
  }

  void reset() {
    solver_.reset();
    for (Channel& channel : channels_) {
      for (Tape<kPast>* tape : {&channel.input, &channel.current, &channel.guess, &channel.centre})
        tape->fill_past(0);
      channel.cg.set_volts(0);
      channel.slow_v.set_volts(0);
      channel.estimate.reset();
      channel.rails.reset();
    }
  }

  void take_charge(const ClippingStage& other) {
    reset();
    for (int c = 0; c < Channels; ++c) channels_[c].cg.set_volts(other.channels_[c].cg.volts());
  }

  // Where the stage before writes.
  float* input(int channel) { return channels_[channel].input.now(); }

  void process(float* const (&out)[Channels], int count) {
    bool railed = false;
    for (Channel& channel : channels_) railed |= channel.rails.near(channel.input.now(), count);

    FeedbackSignals signals[Channels];
    for (int c = 0; c < Channels; ++c) {
      Channel& channel = channels_[c];
      charge(channel, count);
      channel.estimate.process(channel.current.now(), channel.input.now(), channel.guess.now(), count);
      follow_slowly(channel, count);
      if (railed) meet_rails(channel, count);
      find_current(channel, count);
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
  static constexpr int kPast = 8;

  struct Channel {
    Tape<kPast> input, current, guess, centre;
    OnePole cg, slow_v;
    FeedbackEstimate estimate;
    Rails rails;
  };

  // Leaves the voltage across Rg in `current`.
  static void charge(Channel& channel, int count) {
    const float* input = channel.input.now();
    float* across_rg = channel.current.now();
    const Vec gain = channel.cg.high_pass_gain();
    OnePole::Run cg(channel.cg, count);
    for (int i = 0; i < count; i += kLanes)
      store(across_rg + i, gain * (load(input + i) - cg(load(input + i))));
  }

  void follow_slowly(Channel& channel, int count) {
    // A sample back, since this pole and the estimate's each run half a sample early.
    const float* guess = channel.guess.now() - 1;
    OnePole::Run slow_v(channel.slow_v, count);
    for (int i = 0; i < count; i += kLanes) store(slow_v_ + i, slow_v(load(guess + i)));
  }

  // Corrects the voltage across Rg, and leaves the middle of v's range in `centre`.
  void meet_rails(Channel& channel, int count) {
    float* input = channel.input.now();
    float* centre = channel.centre.now();
    channel.rails.process({input, slow_v_, channel.current.now(), centre}, count);
    // Beyond this the output is on the rail whatever the input is, and v would leave its curve.
    constexpr auto kMost = static_cast<float>(parts::kOpAmpSwing + 0.3);
    const Vec per_volt = static_cast<float>(1 / step_->volts_per_cell);
    for (int i = 0; i < count; i += kLanes) {
      store(input + i, clamp(load(input + i), -kMost, kMost));
      store(centre + i, per_volt * (load(centre + i) - load(input + i)));
    }
  }

  void find_current(Channel& channel, int count) const {
    constexpr float kTrickle = 1e-9F;  // cells; keeps the solver's products from underflowing in silence
    const Vec to_current = to_current_, lag = lag_current_, most = most_current_, least = -most_current_;
    float* current = channel.current.now();
    for (int i = 0; i < count; i += kLanes) {
      const Vec through_rg = mul_add(to_current, load(current + i), kTrickle);

      store(current + i, clamp(mul_add(lag, load(slow_v_ + i), through_rg), least, most));
    }
  }

  // From v in cells to the op-amp's output in volts. The input takes the same filter as v did.
  void add_input(const float* input, float* out, int count) const {
    const Vec volts_per_cell = static_cast<float>(step_->volts_per_cell);
    const Factors weights(spline_->through);
    for (int i = 0; i < count; i += kLanes) {
      const float* at = input + i - Spline::kDelay;
      const Vec folded[] = {load(at), load(at - 1) + load(at + 1), load(at - 2) + load(at + 2),
                            load(at - 3) + load(at + 3)};
      store(out + i, mul_add(load(out + i), volts_per_cell, weights.dot(folded)));
    }
  }

  const DiodeCurves* diodes_ = nullptr;
  const FeedbackStep* step_ = nullptr;
  const Spline* spline_ = nullptr;
  double period_ = 0, lag_conductance_ = 0;
  float to_current_ = 0, most_current_ = 0, lag_current_ = 0;  // in the solver's cells
  Channel channels_[Channels];
  alignas(Vec) float slow_v_[kChunkSamples] = {};
  FeedbackSolver<Channels> solver_;
};

}  // namespace verdigris::VERDIGRIS_ISA
