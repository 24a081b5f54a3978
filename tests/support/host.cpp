#include "support/host.hpp"

#include <lv2/urid/urid.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace support {
namespace {

LV2_URID map_uri(LV2_URID_Map_Handle /*handle*/, const char* uri) {
  static std::map<std::string, LV2_URID> known;
  return known.emplace(uri, known.size() + 1).first->second;
}

}  // namespace

LilvWorld* world() {
  static LilvWorld* const loaded = [] {
    LilvWorld* fresh = lilv_world_new();
    lilv_world_load_all(fresh);
    return fresh;
  }();
  return loaded;
}

Node uri_node(const std::string& uri) { return {lilv_new_uri(world(), uri.c_str()), lilv_node_free}; }

const LilvPlugin* find_plugin(const std::string& uri) {
  const LilvPlugin* plugin =
      lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world()), uri_node(uri).get());
  if (plugin == nullptr) throw std::runtime_error(uri + " is not on LV2_PATH");
  return plugin;
}

const LV2_Feature* const* default_features() {
  static LV2_URID_Map map{nullptr, map_uri};
  static const LV2_Feature feature{LV2_URID__map, &map};
  static const LV2_Feature* const features[] = {&feature, nullptr};
  return features;
}

Plugin::Plugin(const std::string& uri, double rate, const Settings& settings,
               const LV2_Feature* const* features) {
  const LilvPlugin* plugin = find_plugin(uri);
  instance_ = lilv_plugin_instantiate(plugin, rate, features);
  if (instance_ == nullptr)
    throw std::runtime_error(uri + " would not start at " + std::to_string(rate) + " Hz");
  controls_.resize(lilv_plugin_get_num_ports(plugin));
  lilv_plugin_get_port_ranges_float(plugin, nullptr, nullptr, controls_.data());
  const Node audio = uri_node(LV2_CORE__AudioPort);
  const Node input = uri_node(LV2_CORE__InputPort);
  for (std::uint32_t i = 0; i < controls_.size(); ++i) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin, i);
    ports_[lilv_node_as_string(lilv_port_get_symbol(plugin, port))] = i;
    if (lilv_port_is_a(plugin, port, audio.get())) {
      (lilv_port_is_a(plugin, port, input.get()) ? inputs_ : outputs_).push_back(i);
    } else {
      lilv_instance_connect_port(instance_, i, &controls_[i]);
    }
  }
  lilv_instance_activate(instance_);
  set(settings);
}

Plugin::~Plugin() {
  lilv_instance_deactivate(instance_);
  lilv_instance_free(instance_);
}

void Plugin::set(const Settings& settings) {
  for (const auto& [symbol, value] : settings) (*this)[symbol] = value;
}

std::size_t Plugin::latency() {
  (*this)["latency"] = NAN;
  play(Channels(channels()), {0});
  const float reported = (*this)["latency"];
  if (!(reported >= 0 && reported == std::floor(reported))) {
    throw std::runtime_error("run(0) left latency at " + std::to_string(reported));
  }
  return static_cast<std::size_t>(reported);
}

void Plugin::restart() {
  lilv_instance_deactivate(instance_);
  lilv_instance_activate(instance_);
}

void Plugin::run(float* const* inputs, float* const* outputs, std::size_t frames) {
  for (std::size_t c = 0; c < channels(); ++c) {
    lilv_instance_connect_port(instance_, inputs_[c], inputs[c]);
    lilv_instance_connect_port(instance_, outputs_[c], outputs[c]);
  }
  lilv_instance_run(instance_, static_cast<std::uint32_t>(frames));
}

Channels Plugin::play(const Channels& input, const std::vector<std::size_t>& blocks) {
  if (input.size() != channels()) throw std::invalid_argument("the plugin has another number of channels");
  const std::size_t length = input[0].size();
  Channels output(channels(), Signal(length));
  // A block ends where its buffer does, so AddressSanitizer sees any access beyond it.
  const std::size_t room =
      std::clamp<std::size_t>(*std::max_element(blocks.begin(), blocks.end()), 1, length + 1);
  std::vector<std::vector<float>> buffers(2 * channels(), std::vector<float>(room));
  std::vector<float*> at(buffers.size());
  std::size_t done = 0;
  std::size_t turn = 0;
  do {
    const std::size_t count = std::min(blocks[turn++ % blocks.size()], length - done);
    for (std::size_t i = 0; i < at.size(); ++i) at[i] = buffers[i].data() + (room - count);
    float* const* outputs = at.data() + channels();
    for (std::size_t c = 0; c < channels(); ++c) {
      std::copy_n(input[c].data() + done, count, at[c]);
      std::fill_n(outputs[c], count, NAN);  // shows a frame that is not written
    }
    run(at.data(), outputs, count);
    for (std::size_t c = 0; c < channels(); ++c) std::copy_n(outputs[c], count, output[c].data() + done);
    done += count;
  } while (done < length);
  return output;
}

Signal Plugin::play(const Signal& input, const std::vector<std::size_t>& blocks) {
  return play(Channels{input}, blocks)[0];
}

}  // namespace support
