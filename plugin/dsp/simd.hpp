// Four floats at a time. This is the only file that knows an instruction set: NEON, SSE2, or the
// compiler's generic vectors on any other CPU (or with -DVERDIGRIS_PORTABLE).
#pragma once

#include <cstdint>
#include <cstring>

#if defined(__ARM_NEON) && !defined(VERDIGRIS_PORTABLE)
#define VERDIGRIS_NEON
#include <arm_neon.h>
#elif defined(__SSE2__) && !defined(VERDIGRIS_PORTABLE)
#define VERDIGRIS_SSE
#include <immintrin.h>
#endif

// For the small steps of a hot loop, whose state must stay in registers.
#define VERDIGRIS_INLINE inline __attribute__((always_inline))

namespace verdigris {

constexpr int kLanes = 4;

#ifdef VERDIGRIS_NEON
using Floats = float32x4_t;
#else
using Floats = float __attribute__((vector_size(16)));
#endif
using Ints = int32_t __attribute__((vector_size(16)));

struct Vec {
  Floats lanes;

  Vec() = default;
  VERDIGRIS_INLINE Vec(Floats all) : lanes(all) {}
  VERDIGRIS_INLINE Vec(float each) : lanes{each, each, each, each} {}
  VERDIGRIS_INLINE Vec(float a, float b, float c, float d) : lanes{a, b, c, d} {}
  VERDIGRIS_INLINE float operator[](int lane) const { return lanes[lane]; }
};

// Neither needs an aligned address.
VERDIGRIS_INLINE Vec load(const float* from) {
#ifdef VERDIGRIS_NEON
  return vld1q_f32(from);
#else
  Floats lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
#endif
}
VERDIGRIS_INLINE void store(float* to, Vec x) {
#ifdef VERDIGRIS_NEON
  vst1q_f32(to, x.lanes);
#else
  std::memcpy(to, &x.lanes, sizeof x.lanes);
#endif
}

VERDIGRIS_INLINE Ints bits(Vec x) { return reinterpret_cast<Ints>(x.lanes); }
VERDIGRIS_INLINE Vec from_bits(Ints x) { return reinterpret_cast<Floats>(x); }

// On ARMv7 only the intrinsics are sure to become NEON.
#ifdef VERDIGRIS_NEON
VERDIGRIS_INLINE Vec operator+(Vec a, Vec b) { return vaddq_f32(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec operator-(Vec a, Vec b) { return vsubq_f32(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec operator*(Vec a, Vec b) { return vmulq_f32(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec min(Vec a, Vec b) { return vminq_f32(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec max(Vec a, Vec b) { return vmaxq_f32(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec abs(Vec x) { return vabsq_f32(x.lanes); }
// a / b, to 11 bits or better.
VERDIGRIS_INLINE Vec rough_quotient(Vec a, Vec b) {
  const Floats estimate = vrecpeq_f32(b.lanes);
  return a * estimate * vrecpsq_f32(b.lanes, estimate);
}
#else
VERDIGRIS_INLINE Vec operator+(Vec a, Vec b) { return a.lanes + b.lanes; }
VERDIGRIS_INLINE Vec operator-(Vec a, Vec b) { return a.lanes - b.lanes; }
VERDIGRIS_INLINE Vec operator*(Vec a, Vec b) { return a.lanes * b.lanes; }
VERDIGRIS_INLINE Vec abs(Vec x) { return from_bits(bits(x) & INT32_MAX); }
VERDIGRIS_INLINE Vec rough_quotient(Vec a, Vec b) { return a.lanes / b.lanes; }
#ifdef VERDIGRIS_SSE
VERDIGRIS_INLINE Vec min(Vec a, Vec b) { return _mm_min_ps(a.lanes, b.lanes); }
VERDIGRIS_INLINE Vec max(Vec a, Vec b) { return _mm_max_ps(a.lanes, b.lanes); }
#else
VERDIGRIS_INLINE Vec min(Vec a, Vec b) { return a.lanes < b.lanes ? a.lanes : b.lanes; }
VERDIGRIS_INLINE Vec max(Vec a, Vec b) { return a.lanes > b.lanes ? a.lanes : b.lanes; }
#endif
#endif

// a * b + c, fused where the CPU can.
VERDIGRIS_INLINE Vec mul_add(Vec a, Vec b, Vec c) {
#if defined(VERDIGRIS_NEON) && defined(__ARM_FEATURE_FMA)
  return vfmaq_f32(c.lanes, a.lanes, b.lanes);
#else
  return a * b + c;
#endif
}

VERDIGRIS_INLINE Vec clamp(Vec x, Vec low, Vec high) { return min(max(x, low), high); }

// Zero wherever |x| is not in [low, high], NaN included. It compares bits, so -ffast-math leaves it alone.
VERDIGRIS_INLINE Vec zero_outside(Vec x, Vec low, Vec high) {
  const Ints size = bits(x) & INT32_MAX;
  return from_bits(bits(x) & ~((size < bits(low)) | (size > bits(high))));
}

// Lanes 0 to 3 are those of a, and 4 to 7 those of b.
template <int A, int B, int C, int D>
VERDIGRIS_INLINE Vec shuffle(Vec a, Vec b) {
#ifdef __clang__
  return __builtin_shufflevector(a.lanes, b.lanes, A, B, C, D);
#else
  return __builtin_shuffle(a.lanes, b.lanes, Ints{A, B, C, D});
#endif
}

template <int Lane>
VERDIGRIS_INLINE Vec broadcast(Vec x) {
  return shuffle<Lane, Lane, Lane, Lane>(x, x);
}

// Moves every lane N places up, or down if N is negative, and fills with zeros.
template <int N>
VERDIGRIS_INLINE Vec shift(Vec x) {
#ifdef VERDIGRIS_SSE
  const __m128i whole = _mm_castps_si128(x.lanes);
  if constexpr (N > 0) return _mm_castsi128_ps(_mm_slli_si128(whole, 4 * N));
  if constexpr (N < 0) return _mm_castsi128_ps(_mm_srli_si128(whole, -4 * N));
#else
  if constexpr (N > 0) return shuffle<4 - N, 5 - N, 6 - N, 7 - N>(0.0F, x);
  if constexpr (N < 0) return shuffle<-N, 1 - N, 2 - N, 3 - N>(x, 0.0F);
#endif
}

VERDIGRIS_INLINE void transpose(Vec (&rows)[kLanes]) {
  const Vec low02 = shuffle<0, 4, 1, 5>(rows[0], rows[2]);
  const Vec low13 = shuffle<0, 4, 1, 5>(rows[1], rows[3]);
  const Vec high02 = shuffle<2, 6, 3, 7>(rows[0], rows[2]);
  const Vec high13 = shuffle<2, 6, 3, 7>(rows[1], rows[3]);
  rows[0] = shuffle<0, 4, 1, 5>(low02, low13);
  rows[1] = shuffle<2, 6, 3, 7>(low02, low13);
  rows[2] = shuffle<0, 4, 1, 5>(high02, high13);
  rows[3] = shuffle<2, 6, 3, 7>(high02, high13);
}

VERDIGRIS_INLINE float largest(Vec x) {
  x = max(x, shuffle<2, 3, 4, 5>(x, x));
  return max(x, shuffle<1, 0, 3, 2>(x, x))[0];
}

// Lane i of `first` and `second` becomes the pair of floats that lies offsets[i] bytes into `table`.
// Offsets are under 65536.
VERDIGRIS_INLINE void gather_pairs(const void* table, Ints offsets, Vec& first, Vec& second) {
#ifdef VERDIGRIS_SSE
  const auto* base = static_cast<const char*>(table);
  const auto whole = reinterpret_cast<__m128i>(offsets);
  const auto two = [base](int low, int high) -> Vec {
    const __m128i half = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(base + low));
    return _mm_loadh_pi(_mm_castsi128_ps(half), reinterpret_cast<const __m64*>(base + high));
  };
  const Vec low = two(_mm_extract_epi16(whole, 0), _mm_extract_epi16(whole, 2));
  const Vec high = two(_mm_extract_epi16(whole, 4), _mm_extract_epi16(whole, 6));
#else
  const auto pair = [&](int lane) {
    return reinterpret_cast<const float*>(static_cast<const char*>(table) +
                                          static_cast<uint32_t>(offsets[lane]));
  };
#ifdef VERDIGRIS_NEON
  const Vec low = vcombine_f32(vld1_f32(pair(0)), vld1_f32(pair(1)));
  const Vec high = vcombine_f32(vld1_f32(pair(2)), vld1_f32(pair(3)));
#else
  const Vec low(pair(0)[0], pair(0)[1], pair(1)[0], pair(1)[1]);
  const Vec high(pair(2)[0], pair(2)[1], pair(3)[0], pair(3)[1]);
#endif
#endif
  first = shuffle<0, 2, 4, 6>(low, high);
  second = shuffle<1, 3, 5, 7>(low, high);
}

// Four constant factors, kept as the CPU multiplies by them most cheaply: NEON by a lane of one
// register, the others by a whole vector in memory.
class Factors {
 public:
  Factors() = default;
#ifdef VERDIGRIS_NEON
  explicit Factors(Vec four) : four_(four) {}
  VERDIGRIS_INLINE Vec operator[](int i) const { return four_[i]; }

 private:
  Vec four_;
#else
  explicit Factors(Vec four) : each_{four[0], four[1], four[2], four[3]} {}
  VERDIGRIS_INLINE Vec operator[](int i) const { return each_[i]; }

 private:
  Vec each_[kLanes];
#endif
};

}  // namespace verdigris
