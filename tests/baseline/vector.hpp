// Four floats, which the compiler maps to SSE or NEON.
#pragma once

#include <cstddef>
#include <cstring>

namespace baseline {

using Float4 = float __attribute__((vector_size(16)));

// The most frames that a stage takes in one call.
constexpr std::size_t kChunk = 128;

inline Float4 load(const float* from) {
  Float4 vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

inline void store(float* to, Float4 vector) { std::memcpy(to, &vector, sizeof vector); }

}  // namespace baseline
