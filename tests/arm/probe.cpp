// A stereo gain, urn:probe, whose output and cost are known: it tests the renderer and the counts.
// Its second control is a number of instructions to waste on each frame, in fours.
#include <lv2/core/lv2.h>

#include <cstdint>

namespace {

enum Port { kLeftIn, kRightIn, kLeftOut, kRightOut, kGain, kWaste, kCount };

float* ports[kCount];

LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double rate, const char* /*bundle*/,
                       const LV2_Feature* const* /*features*/) {
  return rate >= 8000 ? ports : nullptr;
}

void connect_port(LV2_Handle /*handle*/, uint32_t index, void* data) {
  ports[index] = static_cast<float*>(data);
}

void run(LV2_Handle /*handle*/, uint32_t frames) {
  const float gain = *ports[kGain];
  for (uint32_t i = 0; i < frames; ++i) ports[kLeftOut][i] = gain * ports[kLeftIn][i];
  for (uint32_t i = 0; i < frames; ++i) ports[kRightOut][i] = -gain * ports[kRightIn][i];
  const uint64_t rounds = frames * static_cast<uint64_t>(static_cast<uint32_t>(*ports[kWaste]));
  for (uint64_t i = 0; i < rounds; ++i) asm volatile("nop\n nop\n nop\n nop");
}

void cleanup(LV2_Handle /*handle*/) {}

const LV2_Descriptor kDescriptor = {"urn:probe", instantiate, connect_port, nullptr,
                                    run,         nullptr,     cleanup,      nullptr};

}  // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  return index == 0 ? &kDescriptor : nullptr;
}
