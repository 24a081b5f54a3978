// A small LV2 host on lilv, for plugins on LV2_PATH that have audio and control ports only.
#pragma once

#include <lilv/lilv.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "support/settings.hpp"
#include "support/signal.hpp"

namespace support {

// One signal for each audio input or output.
using Channels = std::vector<Signal>;

using Node = std::unique_ptr<LilvNode, void (*)(LilvNode*)>;

LilvWorld* world();
Node uri_node(const std::string& uri);
// Throws if there is no such plugin.
const LilvPlugin* find_plugin(const std::string& uri);
// A feature list with urid:map alone.
const LV2_Feature* const* default_features();

// One activated instance. As with lilv's world, only one thread at a time may make or destroy them.
class Plugin {
 public:
  // Throws if the plugin will not start. As on a MOD, the settings arrive after `activate`.
  Plugin(const std::string& uri, double rate, const Settings& settings = {},
         const LV2_Feature* const* features = default_features());
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;
  ~Plugin();

  LilvInstance* instance() const { return instance_; }
  std::size_t channels() const { return inputs_.size(); }
  std::uint32_t port(const std::string& symbol) const { return ports_.at(symbol); }

  // The value that a control port is connected to.
  float& operator[](const std::string& symbol) { return controls_[port(symbol)]; }
  void set(const Settings& settings);

  // The `latency` port, after run(0).
  std::size_t latency();
  // Deactivates and activates.
  void restart();

  // Connects the audio ports and calls `run` once, and does nothing else.
  void run(float* const* inputs, float* const* outputs, std::size_t frames);
  // Runs in blocks whose sizes go round `blocks`.
  Channels play(const Channels& input, const std::vector<std::size_t>& blocks = {128});
  // For a mono plugin.
  Signal play(const Signal& input, const std::vector<std::size_t>& blocks = {128});

 private:
  LilvInstance* instance_;
  std::map<std::string, std::uint32_t> ports_;
  std::vector<std::uint32_t> inputs_;
  std::vector<std::uint32_t> outputs_;
  std::vector<float> controls_;
};

}  // namespace support
