// Polyphase resampling by any whole factor, with any FIR kernel (thesis, section 3.2.3).
// Each call takes at most kChunk frames, counted at the low rate.
#pragma once

#include <cstddef>
#include <vector>

namespace baseline {

// Every factor-th tap of a kernel, and the low-rate signal that those taps meet.
class Branch {
 public:
  Branch(const std::vector<float>& kernel, std::size_t first, std::size_t factor, float gain);

  // Where the next frames go.
  float* input() { return signal_.data() + taps_.size(); }
  // Adds the filtered frames to `sums`, which has room for kChunk.
  void accumulate(float* sums, std::size_t frames);

 private:
  std::vector<float> taps_;
  std::vector<float> signal_;  // as many old frames as there are taps, then the new ones
};

// Equals stuffing factor - 1 zeros after each sample, convolving, and scaling by the factor.
class Interpolator {
 public:
  Interpolator(const std::vector<float>& kernel, std::size_t factor);
  void process(const float* in, float* out, std::size_t frames);

 private:
  std::vector<Branch> branches_;
};

// Equals convolving, and keeping the last of every `factor` samples.
class Decimator {
 public:
  Decimator(const std::vector<float>& kernel, std::size_t factor);
  void process(const float* in, float* out, std::size_t frames);

 private:
  std::vector<Branch> branches_;
};

// The article's low-pass: a sinc under a Blackman window, with unity gain at DC. `cutoff` is a share of the
// rate.
std::vector<float> blackman_sinc(std::size_t taps, double cutoff);

}  // namespace baseline
