// The vector that every kernel is written in, once: one quad of four floats, or two. isa.hpp lies under it.
#pragma once

#include <cstddef>
#include <utility>

#include "dsp/isa.hpp"

namespace verdigris::VERDIGRIS_ISA {

constexpr int kQuad = 4;
constexpr int kLanes = isa::kWidth * isa::kRegisters;

struct Vec {
  isa::Floats parts[isa::kRegisters];

  Vec() = default;
  VERDIGRIS_INLINE Vec(float each) : Vec(&each, 0) {}
  // Lane i is first[i * stride].
  VERDIGRIS_INLINE Vec(const float* first, std::ptrdiff_t stride) {
    for (int p = 0; p < isa::kRegisters; ++p) {
      parts[p] = gather(first + p * isa::kWidth * stride, stride, std::make_index_sequence<isa::kWidth>());
    }
  }
  VERDIGRIS_INLINE float operator[](int lane) const { return parts[lane / isa::kWidth][lane % isa::kWidth]; }

 private:
  template <std::size_t... Lane>
  VERDIGRIS_INLINE static isa::Floats gather(const float* first, std::ptrdiff_t stride,
                                             std::index_sequence<Lane...> /*lanes*/) {
    return isa::Floats{first[static_cast<std::ptrdiff_t>(Lane) * stride]...};
  }
};

template <auto Operation, typename... Vecs>
VERDIGRIS_INLINE Vec each_register(Vecs... operands) {
  Vec result;
  for (int p = 0; p < isa::kRegisters; ++p) result.parts[p] = Operation(operands.parts[p]...);
  return result;
}

// Memory, which need not be aligned

VERDIGRIS_INLINE Vec load(const float* from) {
  Vec x;
  for (int p = 0; p < isa::kRegisters; ++p) x.parts[p] = isa::load(from + p * isa::kWidth);
  return x;
}

VERDIGRIS_INLINE void store(float* to, Vec x) {
  for (int p = 0; p < isa::kRegisters; ++p) isa::store(to + p * isa::kWidth, x.parts[p]);
}

// Each quad goes `stride` floats after the one before.
VERDIGRIS_INLINE void store_quads(float* to, int stride, Vec x) {
  for (int p = 0; p < isa::kRegisters; ++p) isa::store_quads(to + p * stride, stride, x.parts[p]);
}

// Each lane of `first` and `second` becomes a pair from `table`: the one that the bits of `code` name, under
// `mask`.
VERDIGRIS_INLINE void gather_pairs(const float* table, Vec code, int mask, Vec& first, Vec& second) {
  for (int p = 0; p < isa::kRegisters; ++p) {
    const isa::Ints numbers = isa::bits(code.parts[p]) & mask;
    const isa::Floats low = isa::load_pairs(table, numbers, 0);
    const isa::Floats high = isa::load_pairs(table, numbers, 2);
    first.parts[p] = isa::shuffle<0, 2, 4, 6>(low, high);
    second.parts[p] = isa::shuffle<1, 3, 5, 7>(low, high);
  }
}

// Arithmetic

VERDIGRIS_INLINE Vec operator+(Vec a, Vec b) { return each_register<isa::add>(a, b); }
VERDIGRIS_INLINE Vec operator-(Vec a, Vec b) { return each_register<isa::subtract>(a, b); }
VERDIGRIS_INLINE Vec operator*(Vec a, Vec b) { return each_register<isa::multiply>(a, b); }
VERDIGRIS_INLINE Vec operator/(Vec a, Vec b) { return each_register<isa::divide>(a, b); }
VERDIGRIS_INLINE Vec mul_add(Vec a, Vec b, Vec c) { return each_register<isa::mul_add>(a, b, c); }
VERDIGRIS_INLINE Vec abs(Vec x) { return each_register<isa::abs>(x); }
VERDIGRIS_INLINE Vec min(Vec a, Vec b) { return each_register<isa::min>(a, b); }
VERDIGRIS_INLINE Vec max(Vec a, Vec b) { return each_register<isa::max>(a, b); }
VERDIGRIS_INLINE Vec clamp(Vec x, Vec low, Vec high) { return min(max(x, low), high); }
VERDIGRIS_INLINE Vec zero_unless_finite(Vec x) { return each_register<isa::zero_unless_finite>(x); }
VERDIGRIS_INLINE Vec zero_unless_over(Vec size, Vec x) {
  return each_register<isa::zero_unless_over>(size, x);
}

// Moves between lanes. A `fill` is the same in all lanes.

// The same move in every quad. a's places are 0 to 3, and b's 4 to 7.
template <int... From>
VERDIGRIS_INLINE Vec shuffle(Vec a, Vec b) {
  return each_register<isa::shuffle<From...>>(a, b);
}

// Each quad moves up by N places.
template <int N>
VERDIGRIS_INLINE Vec shift_quads(Vec fill, Vec x) {
  return each_register<isa::shift_quads<N>>(fill, x);
}

// The whole vector moves up by one lane.
VERDIGRIS_INLINE Vec shift(Vec fill, Vec x) {
  for (int p = isa::kRegisters - 1; p >= 0; --p)
    x.parts[p] = isa::shift(p > 0 ? x.parts[p - 1] : fill.parts[0], x.parts[p]);
  return x;
}

// The last lane, in all lanes.
VERDIGRIS_INLINE Vec last(Vec x) {
  const isa::Floats all = isa::last(x.parts[isa::kRegisters - 1]);
  for (isa::Floats& part : x.parts) part = all;
  return x;
}

// The second quad, if there is one, gains `weights` times the end of the first.
VERDIGRIS_INLINE Vec carry_over(Vec weights, Vec x) {
  x.parts[0] = isa::carry_over(weights.parts[0], x.parts[0]);
  for (int p = 1; p < isa::kRegisters; ++p)
    x.parts[p] = isa::mul_add(weights.parts[p], isa::last(x.parts[p - 1]), x.parts[p]);
  return x;
}

// In each quad, place j of row i changes with place i of row j.
VERDIGRIS_INLINE void transpose(Vec (&rows)[kQuad]) {
  const Vec low02 = shuffle<0, 4, 1, 5>(rows[0], rows[2]);
  const Vec low13 = shuffle<0, 4, 1, 5>(rows[1], rows[3]);
  const Vec high02 = shuffle<2, 6, 3, 7>(rows[0], rows[2]);
  const Vec high13 = shuffle<2, 6, 3, 7>(rows[1], rows[3]);
  rows[0] = shuffle<0, 4, 1, 5>(low02, low13);
  rows[1] = shuffle<2, 6, 3, 7>(low02, low13);
  rows[2] = shuffle<0, 4, 1, 5>(high02, high13);
  rows[3] = shuffle<2, 6, 3, 7>(high02, high13);
}

// Folds the registers of a vector into one.
template <auto Operation>
VERDIGRIS_INLINE isa::Floats fold(Vec x) {
  for (int p = 1; p < isa::kRegisters; ++p) x.parts[0] = Operation(x.parts[0], x.parts[p]);
  return x.parts[0];
}

// to[i] becomes the sum of all the lanes of row i.
VERDIGRIS_INLINE void store_sums(float* to, const Vec (&rows)[kQuad]) {
  const isa::Floats low = isa::add_neighbours(fold<isa::add>(rows[0]), fold<isa::add>(rows[1]));
  const isa::Floats high = isa::add_neighbours(fold<isa::add>(rows[2]), fold<isa::add>(rows[3]));
  isa::store_sum_of_quads(to, isa::add_neighbours(low, high));
}

VERDIGRIS_INLINE float largest(Vec x) {
  isa::Floats most = fold<isa::max>(x);
  most = isa::max(most, isa::shuffle<2, 3, 4, 5>(most, most));
  most = isa::max(most, isa::shuffle<1, 0, 3, 2>(most, most));
  return (isa::kWidth > kQuad ? isa::max(most, isa::last(most)) : most)[0];
}

// Four taps of a filter.
class Factors {
 public:
  Factors() = default;
  explicit Factors(const float* four) { four_.set(four); }

  // sums[i] += x[i] * factor i
  VERDIGRIS_INLINE void add_products(const Vec (&x)[kQuad], Vec (&sums)[kQuad]) const {
    for (int p = 0; p < isa::kRegisters; ++p) {
      sums[0].parts[p] = four_.times<0>(x[0].parts[p], sums[0].parts[p]);
      sums[1].parts[p] = four_.times<1>(x[1].parts[p], sums[1].parts[p]);
      sums[2].parts[p] = four_.times<2>(x[2].parts[p], sums[2].parts[p]);
      sums[3].parts[p] = four_.times<3>(x[3].parts[p], sums[3].parts[p]);
    }
  }

  // The sum of x[i] * factor i
  VERDIGRIS_INLINE Vec dot(const Vec (&x)[kQuad]) const {
    Vec sum;
    for (int p = 0; p < isa::kRegisters; ++p) {
      const isa::Floats half = four_.times<1>(x[1].parts[p], four_.times<0>(x[0].parts[p]));
      sum.parts[p] = four_.times<3>(x[3].parts[p], four_.times<2>(x[2].parts[p], half));
    }
    return sum;
  }

 private:
  isa::Four four_;
};

}  // namespace verdigris::VERDIGRIS_ISA
