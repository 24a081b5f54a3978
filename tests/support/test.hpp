// Check tests that register themselves. The shared main runs each in a process of its own, and prints TAP.
//
//   TEST(silence_stays_silent) { ck_assert(...); }
//   TEST_EACH(every_rate_runs, std::size(kRates)) { run_at(kRates[index]); }
//
// `PROGRAM [FILE [TEST]]` runs the tests of one source file, named without its extension, or one of them.
#pragma once

#include <check.h>

#include <cstddef>

namespace support {

struct Registration {
  Registration(const TTest& definition, std::size_t cases) noexcept;
  TTest test;
  int count;
  Registration* next = nullptr;
};

// Names the case in hand, for the messages of the ASSERT macros that follow.
void describe(const char* format, ...) __attribute__((format(printf, 1, 2)));

enum class Bound { kAtMost, kAtLeast };

// Fails if `figure` is past `limit`, or NaN. With VERDIGRIS_VERBOSE set, it prints the figure either way.
void assert_bound(double figure, Bound bound, double limit, const char* expression, const char* file,
                  int line);

}  // namespace support

#define TEST_EACH(name, count)                                                                \
  static void name(int index);                                                                \
  static support::Registration name##_registration({#name, name, __FILE__, __LINE__}, count); \
  static void name([[maybe_unused]] int index)

#define TEST(name) TEST_EACH(name, 1)

#define ASSERT_AT_MOST(figure, limit) \
  support::assert_bound(figure, support::Bound::kAtMost, limit, #figure, __FILE__, __LINE__)
#define ASSERT_AT_LEAST(figure, limit) \
  support::assert_bound(figure, support::Bound::kAtLeast, limit, #figure, __FILE__, __LINE__)
