// The TS808 from jack to jack, in volts, for one setting of the switches.
#pragma once

#include "dsp/buffer.hpp"
#include "dsp/clipping_stage.hpp"
#include "dsp/level_pot.hpp"
#include "dsp/quality.hpp"
#include "dsp/tone_stage.hpp"

namespace verdigris::VERDIGRIS_ISA {

struct Switches {
  int quality, diodes, bass;

  bool operator!=(const Switches& other) const {
    return quality != other.quality || diodes != other.diodes || bass != other.bass;
  }
};

// All that is worked out once for a host's rate, so that no control has to.
struct Tables {
  explicit Tables(double rate) {
    for (int grade = 0; grade < 3; ++grade) qualities[grade].prepare(rate, grade);
    for (size_t i = 0; i < std::size(diodes); ++i) diodes[i].prepare(parts::kDiodes[i]);
  }

  Follower input{parts::kInputBuffer};
  Follower output{parts::kOutputBuffer};
  Quality qualities[3];
  DiodeCurves diodes[std::size(parts::kDiodes)];
};

template <int Channels>
class Circuit {
 public:
  // Set all three knobs, and call reset() or take_charge(), before the next chunk.
  void prepare(const Tables& tables, const Switches& switches) {
    tables_ = &tables;
    quality_ = &tables.qualities[switches.quality];
    clipper_.prepare(tables.diodes[switches.diodes], quality_->feedback[switches.diodes], quality_->spline,
                     quality_->period, parts::kCg[switches.bass]);
    const double input_resistance = parts::kRin + tables.input.input_resistance;
    for (Channel& channel : channels_) {
      channel.input_buffer.prepare(tables.input, quality_->period);
      channel.input_buffer.tune(parts::kInputBuffer.c_in * input_resistance,
                                tables.input.input_resistance / input_resistance);
      channel.output_buffer.prepare(tables.output, quality_->period);
    }
  }

  void set_drive(double knob) { clipper_.set_drive(parts::drive_track(knob)); }

  void set_tone(double knob) {
    const double track = parts::tone_track(knob);
    clipper_.set_tone(track);
    for (Channel& channel : channels_) channel.tone.tune(quality_->period, track);
  }

  // Returns the pot's gain, for the caller to ramp and hand to process().
  double set_level(double knob) {
    const LevelNetwork level(parts::level_track(knob), tables_->output.input_resistance);
    // The small delays of the other stages are all made up in the tone stage.
    const double delay = parts::kRin * parts::kCollectorCapacitance + kClipperLag + level.delay - kCommonLag;
    for (Channel& channel : channels_) {
      channel.tone.add_delay(delay);
      channel.level.tune(quality_->period, level);
      channel.output_buffer.tune(level.poles.fast, 1);
    }
    return level.gain;
  }

  void reset() {
    clipper_.reset();
    for (Channel& channel : channels_) {
      channel.input_buffer.reset();
      channel.tone.reset();
      channel.level.reset();
      channel.output_buffer.reset();
      channel.signal.fill_past(0);
    }
  }

  // Starts with the capacitors charged as in another circuit, as if a switch had been thrown in that one.
  void take_charge(const Circuit& other) {
    clipper_.take_charge(other.clipper_);
    for (int c = 0; c < Channels; ++c) {
      channels_[c].input_buffer.take_charge(other.channels_[c].input_buffer);
      channels_[c].tone.take_charge(other.channels_[c].tone);
      channels_[c].level.take_charge(other.channels_[c].level);
      channels_[c].output_buffer.take_charge(other.channels_[c].output_buffer);
      channels_[c].signal.fill_past(0);
    }
  }

  // `in` has Upsampler::kMostFrames of its past, and `out` is kLatency frames late. `level` goes by the
  // frame.
  void process(const float* const (&in)[Channels], float* const (&out)[Channels], int frames,
               const Ramp& level) {
    const int count = frames * quality_->factor;
    const Ramp level_by_sample = level.scaled(1, 1 / static_cast<float>(quality_->factor));
    float* signal[Channels];
    for (int c = 0; c < Channels; ++c) {
      signal[c] = channels_[c].signal.now();
      quality_->up.process(in[c], signal[c], frames);
      channels_[c].input_buffer.process(signal[c], clipper_.input(c), count);
    }
    clipper_.process(signal, count);
    for (int c = 0; c < Channels; ++c) {
      Channel& channel = channels_[c];
      channel.tone.process(signal[c], count);
      channel.level.process(signal[c], count, level_by_sample);
      channel.output_buffer.process(signal[c], signal[c], count);
      quality_->down.process(signal[c], out[c], frames);
      channel.signal.advance(count);
    }
  }

 private:
  struct Channel {
    Buffer input_buffer;
    ToneStage tone;
    LevelPot level;
    Buffer output_buffer;
    Tape<kMostTaps> signal;
  };

  const Tables* tables_ = nullptr;
  const Quality* quality_ = nullptr;
  Channel channels_[Channels];
  ClippingStage<Channels> clipper_;
};

}  // namespace verdigris::VERDIGRIS_ISA
