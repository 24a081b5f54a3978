// The hot loop: interpolate the current, take the implicit steps of feedback.hpp, and decimate the voltage.
//
// Each step needs the one before, but the network forgets: at once while a diode conducts, and within
// Rf C otherwise. So the four lanes solve the four quarters of a chunk together, the later three from a
// guess. Then each starts again from where its neighbour ended, and stops as soon as it meets its own
// first attempt. At worst that takes four sweeps, as long as one lane alone would.
#pragma once

#include "dsp/feedback.hpp"
#include "dsp/simd.hpp"
#include "dsp/spline.hpp"
#include "dsp/tape.hpp"

namespace verdigris {

// One channel's signals, all in the curve's cells, each with three samples of its past.
struct FeedbackSignals {
  const float* current;  // as it enters y
  const float* guess;    // of v; a poor one costs time only
  const float* centre;   // of the range that the op-amp's rails leave to v
  float* volts;          // the result, Spline::kDelay samples late
};

// The channels are independent. They share the loop so that one computes while the other waits for memory.
template <int Channels>
class FeedbackSolver {
 public:
  using Signals = FeedbackSignals[Channels];

  // `room` is how far the rails let v stray from `centre`, in volts.
  void prepare(const FeedbackStep& step, const Spline& spline, double room) {
    step_ = &step;
    spline_ = &spline;
    room_ = static_cast<float>(room / step.volts_per_cell);
  }

  void tune(double conductance) { weights_ = step_->weights(conductance); }

  void reset() {
    for (State& state : carried_) state = {0.0F, 0.0F, 0.0F, 0.0F};
    for (Vec& sums : pending_) sums = 0.0F;
  }

  // `centre` is read only if `railed`.
  void process(const Signals& signals, int count, bool railed) {
    const int quarter = count / kLanes;
    if (quarter > 0) solve(signals, {0, quarter, quarter}, railed);
    if (count % kLanes > 0) solve(signals, {kLanes * quarter, count % kLanes, 0}, railed);
    for (int c = 0; c < Channels; ++c) {
      Vec sums = pending_[c];
      float* volts = signals[c].volts;
      for (int i = 0; i < count; ++i) {
        sums = shift<-1>(sums) + shares_[c][i];
        volts[i] = sums[0];
      }
      pending_[c] = sums;
      if (settled(carried_[c].y[0]) == 0) carried_[c] = {0.0F, 0.0F, 0.0F, 0.0F};
    }
  }

 private:
  struct State {
    Vec v, earlier_v;
    Vec y, diode;  // what the curve was given, and y - curve(y): the diodes' part of it
  };

  // Lane k has `length` samples from start + k stride. With a stride of 0 all four do the same.
  struct Stretches {
    int start, length, stride;

    VERDIGRIS_INLINE Vec gather(const float* signal, int i) const {
      signal += start + i;
      return {signal[0], signal[stride], signal[2 * stride], signal[3 * stride]};
    }
  };

  // Four neighbouring samples of each stretch.
  struct Window {
    Vec samples[kLanes];

    VERDIGRIS_INLINE void fill(const Stretches& at, const float* signal) {
      for (int k = 1; k < kLanes; ++k) samples[k] = at.gather(signal, k - kLanes);
    }
    VERDIGRIS_INLINE void push(Vec newest) {
      for (int k = 1; k < kLanes; ++k) samples[k - 1] = samples[k];
      samples[kLanes - 1] = newest;
    }
    VERDIGRIS_INLINE Vec interpolate(const Factors& weights) const {
      return mul_add(samples[3], weights[3], samples[2] * weights[2]) +
             mul_add(samples[1], weights[1], samples[0] * weights[0]);
    }
  };

  // Two attempts have met when y differs by under this part of itself.
  static constexpr float kAgreement = 3e-5F;
  static constexpr float kFaintest = 1e-6F;  // cells
  // Over a move of y much shorter than this many cells the curve is straight.
  static constexpr float kShortMove = 2;

  template <typename Pick>
  static State each(const State& a, const State& b, Pick pick) {
    return {pick(a.v, b.v), pick(a.earlier_v, b.earlier_v), pick(a.y, b.y), pick(a.diode, b.diode)};
  }

  void solve(const Signals& signals, const Stretches& at, bool railed) {
    State starts[Channels];
    State ends[Channels];
    for (int c = 0; c < Channels; ++c) {
      const Vec guess = (at.gather(signals[c].guess, -2) + at.gather(signals[c].guess, -3)) * 0.5F;
      starts[c] =
          at.stride == 0 ? carried_[c] : each(carried_[c], {guess, guess, guess, 0.0F}, shuffle<0, 5, 6, 7>);
    }
    for (int attempt = 0; attempt < (at.stride == 0 ? 1 : kLanes); ++attempt) {
      const bool met = railed ? sweep<true>(signals, at, attempt > 0, starts, ends)
                              : sweep<false>(signals, at, attempt > 0, starts, ends);
      if (met) break;
      for (int c = 0; c < Channels; ++c) starts[c] = each(carried_[c], ends[c], shuffle<0, 4, 5, 6>);
    }
    for (int c = 0; c < Channels; ++c) carried_[c] = each(ends[c], ends[c], shuffle<3, 3, 3, 3>);
  }

  // Returns true, and leaves `ends` alone, if this is a second attempt and it meets the one before.
  template <bool Railed>
  bool sweep(const Signals& signals, const Stretches at, bool again, const State (&starts)[Channels],
             State (&ends)[Channels]) {
    const auto& curve = step_->curve;
    const Spline& spline = *spline_;
    const Vec last = weights_.last, before_last = weights_.before_last, room = room_;
    const Vec e_fold_up = 2 * step_->e_fold_up, e_fold_down = -2 * step_->e_fold_down;
    // Twice the integral of the diodes' part over v. For an exponential that is a multiple of the part
    // itself.
    const auto integral = [&](Vec diode) { return max(diode * e_fold_up, diode * e_fold_down); };

    State state[Channels];
    Vec area[Channels];
    Window current[Channels];
    Window centre[Channels];
    for (int c = 0; c < Channels; ++c) {
      state[c] = starts[c];
      area[c] = integral(state[c].diode);
      current[c].fill(at, signals[c].current);
      if constexpr (Railed) centre[c].fill(at, signals[c].centre);
    }

    for (int i = 0; i < at.length; ++i) {
      Vec shares[Channels][kLanes];
      for (int c = 0; c < Channels; ++c) {
        current[c].push(at.gather(signals[c].current, i));
        if constexpr (Railed) centre[c].push(at.gather(signals[c].centre, i));
        for (Vec& share : shares[c]) share = 0.0F;
      }

      for (int step = 0; step < spline.steps; ++step) {
        for (int c = 0; c < Channels; ++c) {
          State& was = state[c];
          const Vec y = mul_add(last, was.v,
                                mul_add(before_last, was.earlier_v, current[c].interpolate(spline.up[step])));
          Vec v = curve(y);
          const Vec diode = y - v;

          // Antialiasing: the curve's mean between the last y and this one, less the mean of its two ends.
          const Vec move = y - was.y;
          const Vec rise = Railed ? move - (diode - was.diode) : v - was.v;
          const Vec new_area = integral(diode);
          const Vec bulge = mul_add(diode + was.diode, rise, area[c] - new_area);
          const Vec per_move = rough_quotient(move, mul_add(move, move + move, 2 * kShortMove * kShortMove));

          if constexpr (Railed) {
            const Vec middle = centre[c].interpolate(spline.up[step]);
            v = clamp(v, middle - room, middle + room);
          }
          was = {v, was.v, y, diode};
          area[c] = new_area;

          const Vec smooth = mul_add(bulge, per_move, v);
          for (int k = 0; k < kLanes; ++k) shares[c][k] = mul_add(smooth, spline.down[step][k], shares[c][k]);
        }
      }

      Vec apart = 0.0F;
      for (int c = 0; c < Channels; ++c) {
        transpose(shares[c]);
        for (int k = 0; k < kLanes; ++k) shares_[c][at.start + i + k * at.stride] = shares[c][k];
        if (again)
          apart = max(apart, mul_add(abs(state[c].y), -kAgreement, abs(state[c].y - attempt_[c][i])));
        attempt_[c][i] = state[c].y;
      }
      if (again && largest(apart) <= kFaintest) return true;
    }
    for (int c = 0; c < Channels; ++c) ends[c] = state[c];
    return false;
  }

  const FeedbackStep* step_ = nullptr;
  const Spline* spline_ = nullptr;
  FeedbackStep::Weights weights_{};
  float room_ = 0;
  State carried_[Channels];                        // the same in every lane
  Vec pending_[Channels];                          // the decimator's unfinished sums
  Vec shares_[Channels][kChunkSamples];            // what each sample's steps add to four results
  Vec attempt_[Channels][kChunkSamples / kLanes];  // y after each sample of the last sweep
};

}  // namespace verdigris
