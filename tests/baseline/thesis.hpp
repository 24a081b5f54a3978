// The TS808 model of the thesis that Verdigris is measured against, at 48 kHz. Sections and equations in
// this folder are the thesis's; it is published with https://github.com/Szapi/va-modeling.
#pragma once

#include <cstddef>

#include "decimation_kernel.hpp"
#include "polyphase.hpp"
#include "stages.hpp"
#include "upsampler.hpp"

namespace baseline {

class Thesis {
 public:
  static constexpr float kFullScale = 3.88F;  // V, section 5.1.1
  static constexpr int kLatency = Upsampler::kLatency + kDecimationKernel.size() / 2 / Upsampler::kFactor;

  Thesis();

  // Each from 0 to 10, with the netlist's pot laws, so that a setting means the same as on Verdigris.
  void set_knobs(float drive, float tone, float level);
  void process(const float* in, float* out, std::size_t frames);

 private:
  void process_chunk(const float* in, float* out, std::size_t frames);

  struct Recurrences {
    NodeY node_y;
    Clipper clipper;
    Tone tone;
  };

  Upsampler upsampler_;
  DiodeTable diodes_;
  Recurrences recurrences_;
  Decimator decimator_;
  float drive_ = -1, tone_ = -1, gain_ = 0;
};

}  // namespace baseline
