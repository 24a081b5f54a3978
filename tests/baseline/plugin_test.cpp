// The whole baseline, as a host loads it.
#include <cmath>
#include <stdexcept>

#include "probes.hpp"
#include "support/host.hpp"
#include "support/test.hpp"

namespace baseline {
namespace {

support::Plugin open(const support::Settings& settings, double rate = 48000) {
  const support::Node bundle(lilv_new_file_uri(support::world(), nullptr, BUNDLE "/"), lilv_node_free);
  lilv_world_load_bundle(support::world(), bundle.get());
  return {"urn:verdigris:baseline", rate, settings};
}

// Eq. 2.7 with the diodes at rest, then eq. 2.14, then the 17 frames of section 5.5. The phase counts too.
TEST(small_signals_follow_the_circuit_17_frames_late) {
  support::Plugin plugin = open({{"drive", 0}, {"tone", 5}, {"level", 10}});
  ck_assert_uint_eq(plugin.latency(), 17);
  Signal impulse(2048);
  impulse[0] = 1e-4;
  const Signal response = support::scaled(plugin.play(impulse), 1e4);
  for (const double hertz : {100.0, 720.0, 2000.0, 5000.0}) {
    const Complex s(0, 2 * support::kPi * hertz);
    const Complex clipper = 1.0 + 1.0 / ((1 / 51e3 + s * 51e-12) * (4700.0 + 1.0 / (s * 47e-9)));
    const Complex circuit = clipper * tone_circuit(0.5, hertz) * std::exp(-s * 17.0 / 48e3);
    support::describe("%g Hz", hertz);
    ASSERT_AT_MOST(std::abs(gain_at(response, hertz / 48e3) / circuit - 1.0), 0.05);
  }
}

// At 100 Hz the tone filter passes 0.9, and the diodes add about half a volt to the input's 3.88 V.
TEST(full_scale_is_11_dbu) {
  const Signal out = open({{"drive", 10}, {"level", 10}}).play(support::sine(100, 1, 0.1, 48000));
  const double volts = 3.88 * support::peak(support::tail(out, 960)) / std::abs(tone_circuit(0.5, 100));
  ck_assert_double_eq_tol(volts, 3.88 + 0.45, 0.05);
}

TEST(block_size_and_a_restart_change_nothing) {
  support::Plugin plugin = open({{"drive", 8}});
  const Signal note = support::pluck(110, 0.2, 0.1, 48000);
  const Signal first = plugin.play(note);
  plugin.restart();
  ASSERT_AT_MOST(support::error_db(plugin.play(note, {1, 0, 1000, 33}), first), -120);
}

TEST(silence_ends_in_zeros_and_not_in_denormals) {
  const Signal in = support::joined(support::pluck(110, 1, 0.05, 48000), support::silence(0.2, 48000));
  ck_assert(support::peak(support::tail(open({}).play(in), 4800)) == 0);
}

TEST(other_rates_are_refused) {
  try {
    open({}, 44100);
  } catch (const std::exception&) {
    return;
  }
  ck_abort_msg("it started at 44.1 kHz");
}

}  // namespace
}  // namespace baseline
