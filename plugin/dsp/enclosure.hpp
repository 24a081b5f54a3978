// All that surrounds the circuit: the knobs, the switches, calibration, the dry path and the bypass.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

#include "dsp/circuit.hpp"
#include "dsp/glide.hpp"
#include "dsp/pedal.hpp"

namespace verdigris::VERDIGRIS_ISA {

template <int Channels>
class Enclosure final : public Pedal {
 public:
  explicit Enclosure(double rate)
      : tables_(rate),
        tick_frames_(kTickMultiple * static_cast<int>(std::ceil(kTickSeconds * rate / kTickMultiple))),
        glide_share_(static_cast<float>(charged_share(tick_frames_ / rate / Glide::kSeconds))),
        fade_ticks_(static_cast<int>(kFadeSeconds * rate / tick_frames_)) {}

  int latency() const override { return kLatency; }

  void reset() override { fresh_ = true; }

  void process(const Controls& controls, const float* const* inputs, float* const* outputs,
               std::size_t frames) override {
    if (frames == 0) return;
    aim(controls);
    if (fresh_) start();
    for (std::size_t done = 0; done < frames;) {
      const bool ticking = tick_done_ > 0 || moving();
      if (ticking && tick_done_ == 0) tick();
      const int most = ticking ? std::min(kChunkFrames, tick_frames_ - tick_done_) : kChunkFrames;
      const auto count = static_cast<int>(std::min<std::size_t>(most, frames - done));
      // Every input is read before any output is written, since they may share buffers.
      for (int c = 0; c < Channels; ++c) take_in(inputs[c] + done, dry_[c].now(), count);
      if (!bypassed()) run_circuits(count);
      for (int c = 0; c < Channels; ++c) {
        give_out(dry_[c].now() - kLatency, wet_[0][c], outputs[c] + done, count);
        dry_[c].advance(count);
      }
      if (ticking) tick_done_ += count;
      if (tick_done_ == tick_frames_) tick_done_ = 0;
      done += count;
    }
  }

 private:
  enum Knob { kDrive, kTone, kLevel, kCalibration, kMix, kKnobs };
  static constexpr unsigned kAllKnobs = ~0U;

  static constexpr double kTickSeconds = 0.66e-3;
  static constexpr int kTickMultiple = 8;  // frames: whole vectors on every CPU
  static constexpr double kFadeSeconds = 20e-3;
  static constexpr int kWarmUpTicks = 3;  // a circuit that takes over fills its filters unheard
  static constexpr float kMostVolts = 20;
  static constexpr float kSilence = 5e-9F;  // less than this counts as nothing, going in and coming out

  void aim(const Controls& controls) {
    knobs_[kDrive].target = valid(controls.drive, range::kKnob);
    knobs_[kTone].target = valid(controls.tone, range::kKnob);
    knobs_[kLevel].target = valid(controls.level, range::kKnob);
    knobs_[kCalibration].target = valid(controls.calibration, range::kCalibration);
    knobs_[kMix].target = valid(controls.mix, range::kMix);
    wanted_ = {valid_choice(controls.quality, range::kQuality), valid_choice(controls.diodes, range::kDiodes),
               valid_choice(controls.bass, range::kBass)};
    enabled_ = valid(controls.enabled, range::kEnabled) > 0;
  }

  // From rest, with every control where it is wanted.
  void start() {
    for (Glide& knob : knobs_) knob.value = knob.target;
    for (auto& tape : dry_) tape.fill_past(0);
    on_ticks_ = enabled_ ? fade_ticks_ : 0;
    tick_done_ = 0;
    wake();
    retune(kAllKnobs);
    for (TickedGain* gain : {&in_gain_, &level_gain_, &wet_gain_, &dry_gain_}) gain->tick();
    fresh_ = false;
  }

  void wake() {
    switches_ = wanted_;
    change_ticks_ = 0;
    playing().prepare(tables_, switches_);
    playing().reset();
    for (auto& tape : volts_) tape.fill_past(0);
  }

  bool moving() const {
    bool any = on_ticks_ != (enabled_ ? fade_ticks_ : 0) || change_ticks_ > 0 ||
               (wanted_ != switches_ && !bypassed());
    for (const Glide& knob : knobs_) any |= knob.moving();
    for (const TickedGain* gain : {&in_gain_, &level_gain_, &wet_gain_, &dry_gain_}) any |= gain->moving();
    return any;
  }

  bool bypassed() const { return on_ticks_ == 0 && wet_gain_.rests_at(0); }

  void tick() {
    for (TickedGain* gain : {&in_gain_, &level_gain_, &wet_gain_, &dry_gain_}) gain->tick();
    unsigned moved = 0;
    for (int k = 0; k < kKnobs; ++k) moved |= knobs_[k].tick(glide_share_) ? 1U << k : 0;
    if (bypassed() && enabled_) {
      wake();
      moved = kAllKnobs;
    }
    on_ticks_ = std::clamp(on_ticks_ + (enabled_ ? 1 : -1), 0, fade_ticks_);

    // A switch starts the spare circuit, and fades the other one out.
    if (change_ticks_ > 0) --change_ticks_;
    if (change_ticks_ == 0 && wanted_ != switches_ && !bypassed()) {
      switches_ = wanted_;
      change_ticks_ = kWarmUpTicks + fade_ticks_;
      playing_ = 1 - playing_;
      playing().prepare(tables_, switches_);
      playing().take_charge(leaving());
      moved = kAllKnobs;
    }
    retune(moved);
  }

  // `moved` has a bit for each knob.
  void retune(unsigned moved) {
    const auto has_moved = [moved](Knob knob) { return (moved >> knob & 1U) != 0; };
    const auto each_circuit = [this](auto set) {
      set(playing());
      if (change_ticks_ > 0) set(leaving());
    };
    if (has_moved(kDrive)) each_circuit([this](auto& circuit) { circuit.set_drive(knobs_[kDrive].value); });
    if (has_moved(kTone)) each_circuit([this](auto& circuit) { circuit.set_tone(knobs_[kTone].value); });
    if (has_moved(kLevel)) {
      const LevelNetwork level(parts::level_track(knobs_[kLevel].value), tables_.output.input_resistance);
      each_circuit([&level](auto& circuit) { circuit.set_level(level); });
      level_gain_.head_for(level.gain);
    }
    if (has_moved(kCalibration)) {
      // 0 dBu is 0.6 V^2, as a mean square.
      full_scale_ = std::sqrt(2 * 0.6) * power(10, knobs_[kCalibration].value / 20);
      in_gain_.head_for(full_scale_ / (1 + parts::kRin / tables_.input.input_resistance));
    }
    const double wet = knobs_[kMix].value * static_cast<float>(on_ticks_);
    const double all = range::kMix.maximum * static_cast<float>(fade_ticks_);
    wet_gain_.head_for(wet / (all * full_scale_));
    dry_gain_.head_for((all - wet) / all);
  }

  static void take_in(const float* input, float* dry, int count) {
    std::memcpy(dry, input, count * sizeof(float));
    for (int i = 0; i < count; i += kLanes) store(dry + i, zero_unless_finite(load(dry + i)));
  }

  void run_circuits(int count) {
    const float* volts[Channels];
    float* wet[2][Channels];
    for (int c = 0; c < Channels; ++c) {
      const float* dry = dry_[c].now();
      float* scaled = volts_[c].now();
      Ramp gain = ramp(in_gain_);
      for (int i = 0; i < count; i += kLanes) {
        const Vec sample = clamp(zero_unless_over(kSilence, load(dry + i)), -1e3F, 1e3F);
        store(scaled + i, clamp(sample * gain.next(), -kMostVolts, kMostVolts));
      }
      volts[c] = scaled;
      wet[0][c] = wet_[0][c];
      wet[1][c] = wet_[1][c];
    }
    playing().process(volts, wet[0], count, ramp(level_gain_));
    if (change_ticks_ > 0) {
      leaving().process(volts, wet[1], count, ramp(level_gain_));
      const auto slope = -1 / static_cast<float>(fade_ticks_ * tick_frames_);
      for (int c = 0; c < Channels; ++c) {
        Ramp old_share(slope * static_cast<float>(tick_done_ - change_ticks_ * tick_frames_), slope);
        for (int i = 0; i < count; i += kLanes) {
          const Vec fresh = load(wet[0][c] + i);
          store(wet[0][c] + i, mul_add(min(old_share.next(), 1.0F), load(wet[1][c] + i) - fresh, fresh));
        }
      }
    }
    for (auto& tape : volts_) tape.advance(count);
  }

  void give_out(const float* dry, float* wet, float* output, int count) const {
    if (wet_gain_.rests_at(0)) {
      std::memcpy(output, dry, count * sizeof(float));
      return;
    }
    Ramp wet_gain = ramp(wet_gain_);
    for (int i = 0; i < count; i += kLanes)
      store(wet + i, wet_gain.next() * zero_unless_over(kSilence, load(wet + i)));
    if (!dry_gain_.rests_at(0)) {
      Ramp dry_gain = ramp(dry_gain_);
      for (int i = 0; i < count; i += kLanes) {
        // Rounding must not take the gain over 1, or the largest float would become infinite.
        store(wet + i,
              mul_add(min(dry_gain.next(), 1.0F), zero_unless_over(kSilence, load(dry + i)), load(wet + i)));
      }
    }
    std::memcpy(output, wet, count * sizeof(float));
  }

  Ramp ramp(const TickedGain& gain) const { return gain.ramp(tick_done_, tick_frames_); }
  Circuit<Channels>& playing() { return circuits_[playing_]; }
  Circuit<Channels>& leaving() { return circuits_[1 - playing_]; }

  const Tables tables_;
  const int tick_frames_;
  const float glide_share_;
  const int fade_ticks_;

  Glide knobs_[kKnobs];
  Switches wanted_{}, switches_{};
  bool enabled_ = true, fresh_ = true;
  int tick_done_ = 0;      // frames
  int on_ticks_ = 0;       // from 0, bypassed, to fade_ticks_
  int change_ticks_ = 0;   // until the leaving circuit stops
  double full_scale_ = 1;  // volts
  TickedGain in_gain_, level_gain_, wet_gain_, dry_gain_;

  int playing_ = 0;
  Circuit<Channels> circuits_[2];
  Tape<kLatency, kChunkFrames> dry_[Channels];
  Tape<Upsampler::kMostFrames, kChunkFrames> volts_[Channels];
  alignas(Vec) float wet_[2][Channels][kChunkFrames] = {};
};

// With the C library's memory, since operator new would bring in libstdc++.
template <int Channels>
Pedal* make_enclosure(double rate) {
  void* memory = std::aligned_alloc(alignof(Enclosure<Channels>), sizeof(Enclosure<Channels>));
  return memory != nullptr ? new (memory) Enclosure<Channels>(rate) : nullptr;
}

inline Pedal* make_pedal(double rate, int channels) {
  return channels == 1 ? make_enclosure<1>(rate) : make_enclosure<2>(rate);
}

}  // namespace verdigris::VERDIGRIS_ISA
