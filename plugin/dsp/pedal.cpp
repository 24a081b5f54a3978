#include "dsp/pedal.hpp"

#include <cmath>
#include <cstdlib>
#include <new>

namespace verdigris {
namespace {
// Scaffolding: a delay and a tanh, until the circuit is in.
struct Scaffold final : Pedal {
  int channels = 1, at = 0;
  float line[2][8] = {};
  int latency() const override { return 8; }
  void reset() override {
    for (auto& l : line) for (auto& x : l) x = 0;
  }
  void process(const Controls& c, const float* const* in, float* const* out, std::size_t frames) override {
    for (std::size_t i = 0; i < frames; ++i, at = (at + 1) % 8) {
      float y[2];
      for (int k = 0; k < channels; ++k) { y[k] = line[k][at]; line[k][at] = std::isfinite(in[k][i]) ? in[k][i] : 0; }
      for (int k = 0; k < channels; ++k) out[k][i] = c.enabled > 0 ? c.level / 20 * std::tanh(y[k] * (1 + 5 * c.drive)) : y[k];
    }
  }
};
}  // namespace
Pedal* Pedal::create(double rate, int channels) {
  if (!(rate >= kLowestRate && rate <= kHighestRate)) return nullptr;
  auto* p = new (std::malloc(sizeof(Scaffold))) Scaffold;
  p->channels = channels;
  return p;
}
void Pedal::destroy(Pedal* pedal) { std::free(pedal); }
}  // namespace verdigris
