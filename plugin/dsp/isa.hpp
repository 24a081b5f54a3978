// One SIMD register, and what each instruction set does with it: NEON, SSE2, AVX2 (see pedal_avx2.cpp), or
// the compiler's generic vectors on any other CPU and with -DVERDIGRIS_PORTABLE. No other header knows of
// them.
//
// A register is one quad, four floats, or with AVX2 two. Moves within a quad are cheap everywhere.
#pragma once

#include <cstdint>
#include <cstring>

#if defined(__ARM_NEON) && !defined(VERDIGRIS_PORTABLE)
#define VERDIGRIS_NEON
#include <arm_neon.h>
#elif defined(__SSE2__) && !defined(VERDIGRIS_PORTABLE)
#define VERDIGRIS_X86
#include <immintrin.h>
#endif

// The DSP may be compiled twice into one binary, so each copy has a namespace of its own.
#ifdef VERDIGRIS_AVX2
#define VERDIGRIS_ISA avx2
#else
#define VERDIGRIS_ISA basic
#endif

// For the small steps of a hot loop, whose state must stay in registers.
#define VERDIGRIS_INLINE inline __attribute__((always_inline))

namespace verdigris::VERDIGRIS_ISA::isa {

#ifdef VERDIGRIS_AVX2
constexpr int kWidth = 8;
#else
constexpr int kWidth = 4;
#endif

// In a vector. MOD's AArch64 cores run in order, and have the registers to fill one's waits with a second.
#ifdef __aarch64__
constexpr int kRegisters = 2;
#else
constexpr int kRegisters = 1;
#endif

#ifdef VERDIGRIS_NEON
using Floats = float32x4_t;
#else
using Floats = float __attribute__((vector_size(4 * kWidth)));
#endif
using Ints = int32_t __attribute__((vector_size(4 * kWidth)));

// What every compiler does well by itself

VERDIGRIS_INLINE Ints bits(Floats x) { return reinterpret_cast<Ints>(x); }

// These compare bits, so they raise no flag for a denormal, and -ffast-math leaves them alone.
VERDIGRIS_INLINE Floats zero_unless_finite(Floats x) {
  return reinterpret_cast<Floats>(bits(x) & ((bits(x) & INT32_MAX) < 0x7f800000));
}
VERDIGRIS_INLINE Floats zero_unless_over(Floats size, Floats x) {
  return reinterpret_cast<Floats>(bits(x) & ((bits(x) & INT32_MAX) > bits(size)));
}

// a's lanes are numbered from 0, and b's follow.
template <int... From>
VERDIGRIS_INLINE Floats pick(Floats a, Floats b) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, From...);
#else
  return __builtin_shuffle(a, b, Ints{From...});
#endif
}

// The pair of floats whose number is in one lane.
VERDIGRIS_INLINE const float* pair(const float* table, Ints numbers, int lane) {
#if defined(__LP64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  // Two numbers at a time leave the vector unit.
  using Longs = uint64_t __attribute__((vector_size(4 * kWidth)));
  const uint64_t two = reinterpret_cast<Longs>(numbers)[lane / 2];
  return table + 2 * (lane % 2 == 0 ? two & UINT32_MAX : two >> 32);
#else
  return table + 2 * numbers[lane];
#endif
}

// Arithmetic. mul_add is a * b + c. load_pairs fills each quad with the pairs that two of its lanes name.

#ifdef VERDIGRIS_NEON
// On ARMv7 only the intrinsics are sure to become NEON.
VERDIGRIS_INLINE Floats add(Floats a, Floats b) { return vaddq_f32(a, b); }
VERDIGRIS_INLINE Floats subtract(Floats a, Floats b) { return vsubq_f32(a, b); }
VERDIGRIS_INLINE Floats multiply(Floats a, Floats b) { return vmulq_f32(a, b); }
// To 16 bits, which is enough wherever the pedal divides.
VERDIGRIS_INLINE Floats divide(Floats a, Floats b) {
  const Floats estimate = vrecpeq_f32(b);
  return multiply(multiply(a, estimate), vrecpsq_f32(b, estimate));
}
VERDIGRIS_INLINE Floats abs(Floats x) { return vabsq_f32(x); }
#else
VERDIGRIS_INLINE Floats add(Floats a, Floats b) { return a + b; }
VERDIGRIS_INLINE Floats subtract(Floats a, Floats b) { return a - b; }
VERDIGRIS_INLINE Floats multiply(Floats a, Floats b) { return a * b; }
VERDIGRIS_INLINE Floats divide(Floats a, Floats b) { return a / b; }
VERDIGRIS_INLINE Floats abs(Floats x) { return reinterpret_cast<Floats>(bits(x) & INT32_MAX); }
#endif

#if defined(VERDIGRIS_NEON)
VERDIGRIS_INLINE Floats load(const float* from) { return vld1q_f32(from); }
VERDIGRIS_INLINE void store(float* to, Floats x) { vst1q_f32(to, x); }
VERDIGRIS_INLINE Floats min(Floats a, Floats b) { return vminq_f32(a, b); }
VERDIGRIS_INLINE Floats max(Floats a, Floats b) { return vmaxq_f32(a, b); }
#ifdef __ARM_FEATURE_FMA
VERDIGRIS_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
#else
VERDIGRIS_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return vmlaq_f32(c, a, b); }
#endif
VERDIGRIS_INLINE Floats load_pairs(const float* table, Ints numbers, int lane) {
  return vcombine_f32(vld1_f32(pair(table, numbers, lane)), vld1_f32(pair(table, numbers, lane + 1)));
}
#elif defined(VERDIGRIS_AVX2)
VERDIGRIS_INLINE Floats load(const float* from) { return _mm256_loadu_ps(from); }
VERDIGRIS_INLINE void store(float* to, Floats x) { _mm256_storeu_ps(to, x); }
VERDIGRIS_INLINE Floats min(Floats a, Floats b) { return _mm256_min_ps(a, b); }
VERDIGRIS_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(a, b); }
VERDIGRIS_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
VERDIGRIS_INLINE Floats repeat_pair(const float* table, Ints numbers, int lane) {
  double both = 0;
  std::memcpy(&both, pair(table, numbers, lane), sizeof both);
  return _mm256_castpd_ps(_mm256_set1_pd(both));
}
VERDIGRIS_INLINE Floats load_pairs(const float* table, Ints numbers, int lane) {
  const Floats low =
      _mm256_blend_ps(repeat_pair(table, numbers, lane), repeat_pair(table, numbers, lane + 1), 0xcc);
  const Floats high =
      _mm256_blend_ps(repeat_pair(table, numbers, lane + 4), repeat_pair(table, numbers, lane + 5), 0xcc);
  return _mm256_blend_ps(low, high, 0xf0);
}
#elif defined(VERDIGRIS_X86)
VERDIGRIS_INLINE Floats load(const float* from) { return _mm_loadu_ps(from); }
VERDIGRIS_INLINE void store(float* to, Floats x) { _mm_storeu_ps(to, x); }
VERDIGRIS_INLINE Floats min(Floats a, Floats b) { return _mm_min_ps(a, b); }
VERDIGRIS_INLINE Floats max(Floats a, Floats b) { return _mm_max_ps(a, b); }
VERDIGRIS_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return a * b + c; }
VERDIGRIS_INLINE Floats load_pairs(const float* table, Ints numbers, int lane) {
  const __m128i low = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(pair(table, numbers, lane)));
  return _mm_loadh_pi(_mm_castsi128_ps(low), reinterpret_cast<const __m64*>(pair(table, numbers, lane + 1)));
}
#else
VERDIGRIS_INLINE Floats load(const float* from) { return Floats{from[0], from[1], from[2], from[3]}; }
VERDIGRIS_INLINE void store(float* to, Floats x) { std::memcpy(to, &x, sizeof x); }
VERDIGRIS_INLINE Floats min(Floats a, Floats b) { return a < b ? a : b; }
VERDIGRIS_INLINE Floats max(Floats a, Floats b) { return a > b ? a : b; }
VERDIGRIS_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return a * b + c; }
VERDIGRIS_INLINE Floats load_pairs(const float* table, Ints numbers, int lane) {
  const float* a = pair(table, numbers, lane);
  const float* b = pair(table, numbers, lane + 1);
  return Floats{a[0], a[1], b[0], b[1]};
}
#endif

// Moves between lanes. simd.hpp says what each does.

#ifdef VERDIGRIS_AVX2
template <int... From>
VERDIGRIS_INLINE Floats shuffle(Floats a, Floats b) {
  return pick<(From + From / 4 * 4)..., (From + From / 4 * 4 + 4)...>(a, b);
}
template <int N>
VERDIGRIS_INLINE Floats shift_quads(Floats fill, Floats x) {
  return _mm256_castsi256_ps(
      _mm256_alignr_epi8(_mm256_castps_si256(x), _mm256_castps_si256(fill), 16 - 4 * N));
}
VERDIGRIS_INLINE Floats shift(Floats fill, Floats x) { return pick<0, 8, 9, 10, 11, 12, 13, 14>(fill, x); }
VERDIGRIS_INLINE Floats last(Floats x) { return _mm256_permute_ps(_mm256_permute2f128_ps(x, x, 0x11), 0xff); }
VERDIGRIS_INLINE Floats carry_over(Floats weights, Floats x) {
  return mul_add(weights, _mm256_permute_ps(_mm256_permute2f128_ps(x, x, 0x08), 0xff), x);
}
VERDIGRIS_INLINE void store_quads(float* to, int stride, Floats x) {
  _mm256_storeu2_m128(to + stride, to, x);
}
VERDIGRIS_INLINE void store_sum_of_quads(float* to, Floats x) {
  _mm_storeu_ps(to, _mm256_castps256_ps128(x) + _mm256_extractf128_ps(x, 1));
}
#else
template <int... From>
VERDIGRIS_INLINE Floats shuffle(Floats a, Floats b) {
  return pick<From...>(a, b);
}
template <int N>
VERDIGRIS_INLINE Floats shift_quads(Floats fill, Floats x) {
  return pick<4 - N, 5 - N, 6 - N, 7 - N>(fill, x);
}
VERDIGRIS_INLINE Floats shift(Floats fill, Floats x) { return shift_quads<1>(fill, x); }
#if defined(VERDIGRIS_NEON) && !defined(__aarch64__)
VERDIGRIS_INLINE Floats last(Floats x) { return vdupq_lane_f32(vget_high_f32(x), 1); }
#else
VERDIGRIS_INLINE Floats last(Floats x) { return pick<3, 3, 3, 3>(x, x); }
#endif
VERDIGRIS_INLINE Floats carry_over(Floats /*weights*/, Floats x) { return x; }
VERDIGRIS_INLINE void store_quads(float* to, int /*stride*/, Floats x) { store(to, x); }
VERDIGRIS_INLINE void store_sum_of_quads(float* to, Floats x) { store(to, x); }
#endif

// Each quad becomes (a0 + a1, a2 + a3, b0 + b1, b2 + b3).
VERDIGRIS_INLINE Floats add_neighbours(Floats a, Floats b) {
#if defined(VERDIGRIS_NEON) && defined(__aarch64__)
  return vpaddq_f32(a, b);
#else
  return add(shuffle<0, 2, 4, 6>(a, b), shuffle<1, 3, 5, 7>(a, b));
#endif
}

// Four constants, kept as the CPU multiplies by them most cheaply: NEON by a lane of one register, the others
// by a whole register in memory. times<I>() is x times number I, and then plus `sum`.
struct Four {
#if defined(VERDIGRIS_NEON) && defined(__aarch64__)
  void set(const float* four) { all = load(four); }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x) const {
    return vmulq_laneq_f32(x, all, I);
  }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x, Floats sum) const {
    return vfmaq_laneq_f32(sum, x, all, I);
  }
  Floats all;
#elif defined(VERDIGRIS_NEON)
  void set(const float* four) { all = load(four); }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x) const {
    return vmulq_lane_f32(x, I < 2 ? vget_low_f32(all) : vget_high_f32(all), I % 2);
  }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x, Floats sum) const {
    return vmlaq_lane_f32(sum, x, I < 2 ? vget_low_f32(all) : vget_high_f32(all), I % 2);
  }
  Floats all;
#else
  void set(const float* four) {
    for (int i = 0; i < 4; ++i) each[i] = Floats{} + four[i];
  }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x) const {
    return x * each[I];
  }
  template <int I>
  VERDIGRIS_INLINE Floats times(Floats x, Floats sum) const {
    return mul_add(x, each[I], sum);
  }
  Floats each[4];
#endif
};

}  // namespace verdigris::VERDIGRIS_ISA::isa
