// Instances share no mutable state. ThreadSanitizer runs this too.
#include <atomic>
#include <deque>
#include <thread>

#include "rig.hpp"

namespace support {
namespace {

Signal perform(Rig& rig, const Signal& note) {
  Signal output;
  for (const Move& move : performance()) {
    rig.set(move.settings);
    output = joined(output, rig.play(slice(note, 0, move.frames), {64}));
  }
  return output;
}

TEST(instances_on_several_threads_each_play_as_if_alone) {
  constexpr std::size_t kPlayers = std::size(kSubjects);
  constexpr double kRates[] = {44100, 48000, 96000, 192000};
  const auto note = [](std::size_t player) { return guitar(0.3 * (1 + player), 0.125); };
  std::deque<Rig> rigs;
  for (std::size_t i = 0; i < kPlayers; ++i) rigs.emplace_back(kSubjects[i], Settings{}, kRates[i % 4]);

  Channels heard(kPlayers);
  std::atomic<std::size_t> finished = 0;
  std::vector<std::thread> threads;
  threads.emplace_back([&] {
    const Signal input = note(0);
    for (std::size_t i = 0; i < kPlayers || finished < kPlayers; ++i) {
      Rig(kSubjects[i % kPlayers], far_settings()[i % 4], kRates[i % 3]).play(slice(input, 0, 256));
    }
  });
  for (std::size_t i = 0; i < kPlayers; ++i) {
    threads.emplace_back([&, i] {
      heard[i] = perform(rigs[i], note(i));
      ++finished;
    });
  }
  for (std::thread& thread : threads) thread.join();

  // These come last, so that anything which is set up on first use is first used on the threads.
  for (std::size_t i = 0; i < kPlayers; ++i) {
    describe("%s", kSubjects[i].name);
    Rig alone(kSubjects[i], {}, kRates[i % 4]);
    ASSERT_AT_MOST(peak(difference(heard[i], perform(alone, note(i)))), 0);
  }
}

}  // namespace
}  // namespace support
