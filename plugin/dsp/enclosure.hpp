// All that surrounds the circuit: the jacks, the dry path, the bypass, and a spare circuit for the switches
// to fade into.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

#include "dsp/circuit.hpp"
#include "dsp/panel.hpp"
#include "dsp/pedal.hpp"

namespace verdigris::VERDIGRIS_ISA {

template <int Channels>
class Enclosure final : public Pedal {
 public:
  // With the C library's memory, since operator new would bring in libstdc++.
  static Pedal* make(double rate) {
    void* memory = std::aligned_alloc(alignof(Enclosure), sizeof(Enclosure));
    return memory != nullptr ? new (memory) Enclosure(rate) : nullptr;
  }

  int latency() const override { return kLatency; }

  void reset() override { fresh_ = true; }

  void process(const Controls& controls, const float* const* inputs, float* const* outputs,
               std::size_t frames) override {
    if (frames == 0) return;
    panel_.aim(controls);
    if (fresh_) start();
    for (std::size_t done = 0; done < frames;) {
      follow(panel_.begin_chunk());
      const auto count = static_cast<int>(std::min<std::size_t>(panel_.longest_chunk(), frames - done));
      // Every input is read before any output is written, since they may share buffers.
      for (int c = 0; c < Channels; ++c) take_in(inputs[c] + done, dry_[c].now(), count);
      if (!panel_.bypassed()) run_circuits(count);
      for (int c = 0; c < Channels; ++c) {
        give_out(dry_[c].now() - kLatency, wet_[c], outputs[c] + done, count);
        dry_[c].advance(count);
      }
      panel_.end_chunk(count);
      done += count;
    }
  }

 private:
  static constexpr float kSilence = 5e-9F;  // less than this counts as nothing, going in and coming out
  static constexpr float kMostVolts = 20;   // just over full scale at the highest calibration

  explicit Enclosure(double rate) : tables_(rate), panel_(rate) {}

  void start() {
    for (auto& tape : dry_) tape.fill_past(0);
    follow(panel_.snap());
    panel_.hold_gains();
    fresh_ = false;
  }

  void follow(const Panel::Changes& changes) {
    const bool started = changes.woken || changes.switched;
    if (changes.switched) playing_ = 1 - playing_;
    if (started) playing().prepare(tables_, panel_.switches());
    if (changes.switched) playing().take_charge(leaving());
    if (changes.woken) {
      playing().reset();
      for (auto& tape : volts_) tape.fill_past(0);
    }

    const auto turn = [&](Panel::Knob knob, auto set) {
      if (started || changes.moved[knob]) set(playing(), panel_.knob(knob));
      if (changes.moved[knob] && !panel_.silent(Panel::kLeaving)) set(leaving(), panel_.knob(knob));
    };
    turn(Panel::kDrive, [](auto& circuit, float knob) { circuit.set_drive(knob); });
    turn(Panel::kTone, [](auto& circuit, float knob) { circuit.set_tone(knob); });
    turn(Panel::kLevel, [this](auto& circuit, float knob) { panel_.set_pot_gain(circuit.set_level(knob)); });
  }

  static void take_in(const float* input, float* dry, int count) {
    std::memcpy(dry, input, count * sizeof(float));
    for (int i = 0; i < count; i += kLanes) store(dry + i, zero_unless_finite(load(dry + i)));
  }

  void run_circuits(int count) {
    const float* volts[Channels];
    float* wet[Channels];
    float* old[Channels];
    for (int c = 0; c < Channels; ++c) {
      to_volts(dry_[c].now(), volts_[c].now(), count);
      volts[c] = volts_[c].now();
      wet[c] = wet_[c];
      old[c] = old_wet_[c];
    }
    playing().process(volts, wet, count, panel_.ramp(Panel::kPot));
    if (!panel_.silent(Panel::kLeaving)) {
      leaving().process(volts, old, count, panel_.ramp(Panel::kPot));
      for (int c = 0; c < Channels; ++c) fade(old[c], wet[c], count);
    }
    for (auto& tape : volts_) tape.advance(count);
  }

  void to_volts(const float* dry, float* volts, int count) const {
    constexpr float kAbsurd = 1e3F;  // clipped first, so that the product cannot overflow
    Ramp gain = panel_.ramp(Panel::kInput);
    for (int i = 0; i < count; i += kLanes) {
      const Vec sample = clamp(zero_unless_over(kSilence, load(dry + i)), -kAbsurd, kAbsurd);
      store(volts + i, clamp(sample * gain.next(), -kMostVolts, kMostVolts));
    }
  }

  void fade(const float* old, float* wet, int count) const {
    Ramp share = panel_.ramp(Panel::kLeaving);
    for (int i = 0; i < count; i += kLanes) {
      store(wet + i, mul_add(share.next(), load(old + i) - load(wet + i), load(wet + i)));
    }
  }

  void give_out(const float* dry, float* wet, float* output, int count) const {
    if (panel_.silent(Panel::kWet)) {
      std::memcpy(output, dry, count * sizeof(float));
      return;
    }
    Ramp wet_gain = panel_.ramp(Panel::kWet);
    for (int i = 0; i < count; i += kLanes)
      store(wet + i, wet_gain.next() * zero_unless_over(kSilence, load(wet + i)));
    if (!panel_.silent(Panel::kDry)) {
      Ramp dry_gain = panel_.ramp(Panel::kDry);
      for (int i = 0; i < count; i += kLanes) {
        // Rounding must not take the gain over 1, or the largest float would become infinite.
        store(wet + i,
              mul_add(min(dry_gain.next(), 1.0F), zero_unless_over(kSilence, load(dry + i)), load(wet + i)));
      }
    }
    std::memcpy(output, wet, count * sizeof(float));
  }

  Circuit<Channels>& playing() { return circuits_[playing_]; }
  Circuit<Channels>& leaving() { return circuits_[1 - playing_]; }

  Tables tables_;
  Circuit<Channels> circuits_[2];
  Tape<kLatency, kChunkFrames> dry_[Channels];
  Tape<Upsampler::kMostFrames, kChunkFrames> volts_[Channels];
  alignas(Vec) float wet_[Channels][kChunkFrames] = {};
  alignas(Vec) float old_wet_[Channels][kChunkFrames] = {};
  Panel panel_;
  int playing_ = 0;
  bool fresh_ = true;
};

inline Pedal* make_pedal(double rate, int channels) {
  return channels == 1 ? Enclosure<1>::make(rate) : Enclosure<2>::make(rate);
}

}  // namespace verdigris::VERDIGRIS_ISA
