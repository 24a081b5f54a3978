#include "dsp/pedal.hpp"

#include <cstdlib>
#include <new>

#include "dsp/enclosure.hpp"

namespace verdigris {
namespace {

// Not operator new, which would bring in libstdc++.
template <typename Model>
Pedal* make(double rate) {
  void* memory = std::aligned_alloc(alignof(Model), sizeof(Model));
  return memory != nullptr ? new (memory) Model(rate) : nullptr;
}

}  // namespace

Pedal* Pedal::create(double rate, int channels) {
  if (!(rate >= kLowestRate && rate <= kHighestRate)) return nullptr;
  return channels == 1 ? make<Enclosure<1>>(rate) : make<Enclosure<2>>(rate);
}

void Pedal::destroy(Pedal* pedal) { std::free(pedal); }

}  // namespace verdigris
