// The thesis's model as an LV2 plugin, for tests and benchmarks.
#include <lv2/core/lv2.h>

#include <array>
#include <cstdint>

#include "../thesis.hpp"

namespace baseline {
namespace {

enum Port { kIn, kOut, kDrive, kTone, kLevel, kLatency, kPorts };

struct Baseline {
  Thesis model;
  std::array<float*, kPorts> ports{};
};

Baseline& self(LV2_Handle handle) { return *static_cast<Baseline*>(handle); }

constexpr LV2_Descriptor kDescriptor{
    "urn:verdigris:baseline",
    [](const LV2_Descriptor*, double rate, const char*, const LV2_Feature* const*) -> LV2_Handle {
      return rate == kRate ? new Baseline : nullptr;
    },
    [](LV2_Handle handle, uint32_t port, void* data) {
      self(handle).ports[port] = static_cast<float*>(data);
    },
    [](LV2_Handle handle) { self(handle).model = Thesis(); },
    [](LV2_Handle handle, uint32_t frames) {
      auto& [model, ports] = self(handle);
      model.set_knobs(*ports[kDrive], *ports[kTone], *ports[kLevel]);
      model.process(ports[kIn], ports[kOut], frames);
      *ports[kLatency] = Thesis::kLatency;
    },
    nullptr,
    [](LV2_Handle handle) { delete &self(handle); },
    nullptr,
};

}  // namespace
}  // namespace baseline

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  return index == 0 ? &baseline::kDescriptor : nullptr;
}
