// The hot loop: interpolate the current, take the implicit steps of feedback.hpp, and decimate the voltage.
//
// Each step needs the one before, but the network forgets: at once while a diode conducts, and within
// Rf C otherwise. So each lane solves its own stretch of the chunk, all but the first from a guess. Then
// each starts again from where its neighbour ended, and stops as soon as it meets its first attempt.
// At worst that takes a sweep for each lane, as long as one lane alone would.
#pragma once

#include <cstddef>

#include "dsp/feedback.hpp"
#include "dsp/simd.hpp"
#include "dsp/spline.hpp"
#include "dsp/tape.hpp"

namespace verdigris::VERDIGRIS_ISA {

// One channel's signals, all in the curve's cells. The inputs have three samples of their past.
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
    for (Carried& carried : carried_) carried = {{0.0F, 0.0F, 0.0F, 0.0F}, {0.0F, 0.0F, 0.0F}};
  }

  // `centre` is read only if `railed`.
  void process(const Signals& signals, int count, bool railed) {
    const int length = count / kLanes;
    if (length > 0) solve(signals, {0, length, length}, railed);
    if (count % kLanes > 0) solve(signals, {kLanes * length, count % kLanes, 0}, railed);
  }

 private:
  static constexpr int kPast = Spline::kDelay;
  // Two attempts have met when y differs by under this part of itself, or by under this many cells.
  static constexpr float kAgreement = 3e-5F;
  static constexpr float kFaintest = 1e-6F;
  // Over a move of y much shorter than this many cells the curve is straight.
  static constexpr float kShortMove = 2;

  struct State {
    Vec v, earlier_v;
    Vec y, diode;  // what the curve was given, and y - curve(y): the diodes' part of it

    // Each lane takes over from the one before, and the first from `carried`.
    VERDIGRIS_INLINE State passed_on(const State& carried) const {
      return {shift(carried.v, v), shift(carried.earlier_v, earlier_v), shift(carried.y, y),
              shift(carried.diode, diode)};
    }
  };

  // From one chunk to the next, the same in every lane.
  struct Carried {
    State state;
    Vec sums[kPast];  // the decimator's, for the next three results
  };

  // What the steps of one sample leave behind.
  struct Row {
    Vec shares[kQuad];  // of this result and the next three
    Vec y;
  };

  // Lane k has `length` samples from start + k stride. With a stride of 0 all lanes do the same.
  struct Stretches {
    int start, length;
    std::ptrdiff_t stride;

    VERDIGRIS_INLINE Vec gather(const float* signal, int i) const { return {signal + start + i, stride}; }
  };

  // Four neighbouring samples of each stretch.
  struct Window {
    Vec samples[kQuad];

    VERDIGRIS_INLINE void fill(const Stretches& at, const float* signal) {
      for (int k = 1; k < kQuad; ++k) samples[k] = at.gather(signal, k - kQuad);
    }
    VERDIGRIS_INLINE void push(Vec newest) {
      for (int k = 1; k < kQuad; ++k) samples[k - 1] = samples[k];
      samples[kQuad - 1] = newest;
    }
  };

  struct Attempt {
    State start, end;
    Window current, centre;  // as each stretch begins
  };

  // A stretch ends half a step short of its last sample but one, and the guess is half a sample early.
  VERDIGRIS_INLINE State guess_ends(const float* guess, const Stretches& at) const {
    const Vec later = at.gather(guess, at.length - 2);
    const Vec earlier = at.gather(guess, at.length - 3);
    const Vec each_step = (later - earlier) * (1 / static_cast<float>(spline_->steps));
    const Vec v = (later + earlier - each_step) * 0.5F;
    return {v, v - each_step, v, 0.0F};
  }

  void solve(const Signals& signals, const Stretches& at, bool railed) {
    const bool alone = at.stride == 0;
    Attempt attempts[Channels];
    for (int c = 0; c < Channels; ++c) {
      attempts[c].start =
          alone ? carried_[c].state : guess_ends(signals[c].guess, at).passed_on(carried_[c].state);
      attempts[c].end = attempts[c].start;
      attempts[c].current.fill(at, signals[c].current);
      if (railed) attempts[c].centre.fill(at, signals[c].centre);
    }
    for (int sweeps = 0; sweeps < (alone ? 1 : kLanes); ++sweeps) {
      if (railed ? sweep<true>(signals, at, sweeps > 0, attempts)
                 : sweep<false>(signals, at, sweeps > 0, attempts))
        break;
      for (int c = 0; c < Channels; ++c) attempts[c].start = attempts[c].end.passed_on(carried_[c].state);
    }
    for (int c = 0; c < Channels; ++c) {
      const State& end = attempts[c].end;
      carried_[c].state = {last(end.v), last(end.earlier_v), last(end.y), last(end.diode)};
      add_up(rows_[c], at, carried_[c].sums, signals[c].volts);
    }
  }

  // Returns true, and leaves the ends alone, if this is `again` and it meets the sweep before.
  template <bool Railed>
  bool sweep(const Signals& signals, const Stretches at, bool again, Attempt (&attempts)[Channels]) {
    const auto& curve = step_->curve;
    const Spline::Phase* const phases = spline_->phases;
    const Spline::Phase* const phases_end = phases + spline_->steps;
    const Vec last_weight = weights_.last;
    const Vec earlier_weight = weights_.before_last;
    const Vec e_fold_up = 2 * step_->e_fold_up;
    const Vec e_fold_down = -2 * step_->e_fold_down;

    State state[Channels];
    Vec area[Channels];
    Window current[Channels];
    Window centre[Channels];
    for (int c = 0; c < Channels; ++c) {
      state[c] = attempts[c].start;
      area[c] = max(state[c].diode * e_fold_up, state[c].diode * e_fold_down);
      current[c] = attempts[c].current;
      if constexpr (Railed) centre[c] = attempts[c].centre;
    }

    for (int i = 0; i < at.length; ++i) {
      Vec shares[Channels][kQuad];
      for (int c = 0; c < Channels; ++c) {
        current[c].push(at.gather(signals[c].current, i));
        if constexpr (Railed) centre[c].push(at.gather(signals[c].centre, i));
        for (Vec& share : shares[c]) share = 0.0F;
      }

      const Spline::Phase* phase = phases;
      do {
        for (int c = 0; c < Channels; ++c) {
          State& was = state[c];
          const Vec y = mul_add(last_weight, was.v,
                                mul_add(earlier_weight, was.earlier_v, phase->up.dot(current[c].samples)));
          Vec v = curve(y);
          const Vec diode = y - v;

          // Antialiasing: add the curve's mean between the last y and this one, less the mean of its two
          // ends. That takes the area under the diodes' part, which for an exponential is the part itself
          // times its e-fold voltage. Both terms of the fraction are doubled.
          const Vec move = y - was.y;
          const Vec rise = Railed ? move - (diode - was.diode) : v - was.v;
          const Vec new_area = max(diode * e_fold_up, diode * e_fold_down);
          const Vec bulge = mul_add(diode + was.diode, rise, area[c] - new_area);
          const Vec per_move = move / mul_add(move, move + move, 2 * kShortMove * kShortMove);

          if constexpr (Railed) {
            const Vec middle = phase->up.dot(centre[c].samples);
            v = clamp(v, middle - room_, middle + room_);
          }
          was = {v, was.v, y, diode};
          area[c] = new_area;

          const Vec smooth = mul_add(bulge, per_move, v);
          phase->down.add_products({smooth, smooth, smooth, smooth}, shares[c]);
        }
      } while (++phase != phases_end);

      Vec apart = 0.0F;
      for (int c = 0; c < Channels; ++c) {
        Row& row = rows_[c][i];
        if (again) apart = max(apart, mul_add(abs(state[c].y), -kAgreement, abs(state[c].y - row.y)));
        row = {{shares[c][0], shares[c][1], shares[c][2], shares[c][3]}, state[c].y};
      }
      if (again && largest(apart) <= kFaintest) return true;
    }
    for (int c = 0; c < Channels; ++c) attempts[c].end = state[c];
    return false;
  }

  // Finishes the decimation: each result is the sum of four rows' shares.
  static void add_up(const Row* rows, const Stretches at, Vec (&carried)[kPast], float* volts) {
    // What each stretch leaves for the next. One that is under three long passes on some of what it was left.
    Vec left[kPast];
    Vec sums[kPast] = {};
    for (int k = kPast - 1; k >= 0; --k) {
      left[k] = k + at.length < kPast ? sums[k + at.length] : 0.0F;
      for (int back = 1; back <= at.length && k + back < kQuad; ++back) {
        left[k] = left[k] + rows[at.length - back].shares[k + back];
      }
      sums[k] = at.stride == 0 ? carried[k] : shift(carried[k], left[k]);
      carried[k] = last(left[k]);
    }
    for (int i = 0; i < at.length; ++i) {
      const Vec(&shares)[kQuad] = rows[i].shares;
      const Vec result = sums[0] + shares[0];
      sums[0] = sums[1] + shares[1];
      sums[1] = sums[2] + shares[2];
      sums[2] = shares[3];
      for (int lane = 0; lane < kLanes; ++lane) volts[at.start + i + lane * at.stride] = result[lane];
    }
  }

  const FeedbackStep* step_ = nullptr;
  const Spline* spline_ = nullptr;
  FeedbackStep::Weights weights_{};
  float room_ = 0;
  Carried carried_[Channels];
  Row rows_[Channels][kChunkSamples / kLanes];
};

}  // namespace verdigris::VERDIGRIS_ISA
