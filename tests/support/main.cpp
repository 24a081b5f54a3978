#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "support/test.hpp"

namespace support {
namespace {

Registration* first_test = nullptr;
Registration** end_of_tests = &first_test;
char description[256] = "";

std::string stem(const std::string& path) {
  const std::string name = path.substr(path.rfind('/') + 1);
  return name.substr(0, name.rfind('.'));
}

}  // namespace

Registration::Registration(const TTest& definition, std::size_t cases) noexcept
    : test(definition), count(static_cast<int>(cases)) {
  *end_of_tests = this;
  end_of_tests = &next;
}

void describe(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(description, sizeof description, format, arguments);
  va_end(arguments);
}

void assert_bound(double figure, Bound bound, double limit, const char* expression, const char* file,
                  int line) {
  const bool upper = bound == Bound::kAtMost;
  char message[768];
  std::snprintf(message, sizeof message, "[%s] line %d: %s is %.5g, and must be at %s %.5g", description,
                line, expression, figure, upper ? "most" : "least", limit);
  if (std::getenv("VERDIGRIS_VERBOSE") != nullptr) {
    std::printf("# %s %s\n", tcase_name(), message);
    std::fflush(stdout);
  }
  if (!(upper ? figure <= limit : figure >= limit)) _ck_assert_failed(file, line, expression, "%s", message);
}

}  // namespace support

int main(int argc, char** argv) {
  Suite* suite = suite_create(argv[0]);
  for (const auto* entry = support::first_test; entry != nullptr; entry = entry->next) {
    if (argc > 1 && support::stem(entry->test.file) != argv[1]) continue;
    if (argc > 2 && std::string(entry->test.name) != argv[2]) continue;
    TCase* group = tcase_create(entry->test.name);
    tcase_set_timeout(group, 0);  // meson keeps the time
    tcase_add_loop_test(group, &entry->test, 0, entry->count);
    suite_add_tcase(suite, group);
  }
  SRunner* runner = srunner_create(suite);
  srunner_set_tap(runner, "-");
  srunner_run_all(runner, CK_SILENT);
  const int ran = srunner_ntests_run(runner);
  const int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  if (ran == 0) std::fprintf(stderr, "no test matches; usage: %s [FILE [TEST]]\n", argv[0]);
  return ran > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
