// The DSP once more, for x86 CPUs with AVX2 and FMA. Pedal::create() chooses.
#include "dsp/pedal.hpp"

#ifdef VERDIGRIS_HAS_AVX2_COPY

// What both copies share comes first, so that none of it is compiled for AVX2.
#include <immintrin.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <new>
#include <utility>

#include "dsp/fir_design.hpp"
#include "dsp/maths.hpp"
#include "dsp/parts.hpp"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#define VERDIGRIS_AVX2
#include "dsp/enclosure.hpp"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

verdigris::Pedal* verdigris::Pedal::create_avx2(double rate, int channels) {
  return avx2::make_pedal(rate, channels);
}

#endif
