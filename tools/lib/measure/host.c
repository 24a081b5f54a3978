// The part of host.py that has to be compiled: lilv's inline functions, and a timed loop over blocks.
#include <lilv/lilv.h>
#include <lv2/urid/urid.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { kMaxPorts = 64, kMaxChannels = 2, kMaxUris = 256 };

typedef struct {
  const LilvPlugin* plugin;
  LilvInstance* instance;
  uint32_t inputs[kMaxChannels], outputs[kMaxChannels], channels;
  float controls[kMaxPorts];
} Host;

static LilvWorld* world;

static LV2_URID map_uri(LV2_URID_Map_Handle unused, const char* uri) {
  static char* uris[kMaxUris];
  (void)unused;
  for (LV2_URID i = 0; i < kMaxUris; ++i) {
    if (!uris[i]) uris[i] = strdup(uri);
    if (!strcmp(uris[i], uri)) return i + 1;
  }
  return 0;
}

static LV2_URID_Map map = {NULL, map_uri};
static const LV2_Feature map_feature = {LV2_URID__map, &map};
static const LV2_Feature* const features[] = {&map_feature, NULL};

static double now(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double heap_bytes(void) {
  const struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
}

static bool is_a(const LilvPlugin* plugin, uint32_t index, const char* class_uri) {
  LilvNode* node = lilv_new_uri(world, class_uri);
  const bool found = lilv_port_is_a(plugin, lilv_plugin_get_port_by_index(plugin, index), node);
  lilv_node_free(node);
  return found;
}

void host_scan(const char* lv2_path) {
  world = lilv_world_new();
  LilvNode* path = lilv_new_string(world, lv2_path);
  lilv_world_set_option(world, LILV_OPTION_LV2_PATH, path);
  lilv_node_free(path);
  lilv_world_load_all(world);
}

Host* host_open(const char* uri, double rate) {
  LilvNode* name = lilv_new_uri(world, uri);
  const LilvPlugin* plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), name);
  lilv_node_free(name);
  if (!plugin || lilv_plugin_get_num_ports(plugin) > kMaxPorts) return NULL;
  LilvInstance* instance = lilv_plugin_instantiate(plugin, rate, features);
  if (!instance) return NULL;

  Host* host = calloc(1, sizeof *host);
  host->plugin = plugin;
  host->instance = instance;
  lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, host->controls);
  uint32_t inputs = 0;
  for (uint32_t i = 0; i < lilv_plugin_get_num_ports(plugin); ++i) {
    if (!is_a(plugin, i, LV2_CORE__AudioPort)) {
      lilv_instance_connect_port(instance, i, &host->controls[i]);
    } else if (is_a(plugin, i, LV2_CORE__InputPort)) {
      if (inputs < kMaxChannels) host->inputs[inputs++] = i;
    } else if (host->channels < kMaxChannels) {
      host->outputs[host->channels++] = i;
    }
  }
  lilv_instance_activate(instance);
  return host;
}

uint32_t host_channels(const Host* host) { return host->channels; }

float* host_control(Host* host, const char* symbol) {
  LilvNode* name = lilv_new_string(world, symbol);
  const LilvPort* port = lilv_plugin_get_port_by_symbol(host->plugin, name);
  lilv_node_free(name);
  return port ? &host->controls[lilv_port_get_index(host->plugin, port)] : NULL;
}

// Runs `frames` frames of each channel, laid end to end, and returns the CPU seconds that took.
// If given, `knob` takes the next of `positions` before each block, and `times` gets each block's seconds.
double host_run(Host* host, float* in, float* out, size_t frames, size_t block, float* knob,
                const float* positions, double* times) {
  const double start = now(CLOCK_THREAD_CPUTIME_ID);
  size_t done = 0;
  do {
    const size_t count = frames - done < block ? frames - done : block;
    for (uint32_t channel = 0; channel < host->channels; ++channel) {
      lilv_instance_connect_port(host->instance, host->inputs[channel], in + channel * frames + done);
      lilv_instance_connect_port(host->instance, host->outputs[channel], out + channel * frames + done);
    }
    if (knob) *knob = *positions++;
    // The thread's CPU clock is a system call, which would swamp a single block.
    const double before = times ? now(CLOCK_MONOTONIC) : 0;
    lilv_instance_run(host->instance, (uint32_t)count);
    if (times) *times++ = now(CLOCK_MONOTONIC) - before;
    done += count;
  } while (done < frames);
  return now(CLOCK_THREAD_CPUTIME_ID) - start;
}

// What one more instance of the same plugin takes to instantiate and activate.
void host_footprint(const Host* host, double rate, double* seconds, double* bytes) {
  const double heap = heap_bytes();
  const double start = now(CLOCK_THREAD_CPUTIME_ID);
  LilvInstance* instance = lilv_plugin_instantiate(host->plugin, rate, features);
  lilv_instance_activate(instance);
  *seconds = now(CLOCK_THREAD_CPUTIME_ID) - start;
  *bytes = heap_bytes() - heap;
  lilv_instance_deactivate(instance);
  lilv_instance_free(instance);
}

void host_restart(Host* host) {
  lilv_instance_deactivate(host->instance);
  lilv_instance_activate(host->instance);
}

void host_close(Host* host) {
  lilv_instance_deactivate(host->instance);
  lilv_instance_free(host->instance);
  free(host);
}
