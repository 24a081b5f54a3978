// A plugin for qemu that logs how often each instruction ran, as lines of COUNT ADDRESS TEXT.
// qemu's own `-d exec` tells the same, but takes seconds to write a line for every block that a start-up
// runs.
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <deque>
#include <vector>

// Debian has no package with qemu-plugin.h. This is version 1 of its interface, as in qemu 7.2.
extern "C" {
extern const int qemu_plugin_version = 1;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*translated)(uint64_t id, void* block));
void qemu_plugin_register_vcpu_tb_exec_cb(void* block, void (*entered)(unsigned cpu, void* data), int flags,
                                          void* data);
void qemu_plugin_register_atexit_cb(uint64_t id, void (*exiting)(uint64_t id, void* data), void* data);
size_t qemu_plugin_tb_n_insns(const void* block);
void* qemu_plugin_tb_get_insn(const void* block, size_t index);
uint64_t qemu_plugin_insn_vaddr(const void* instruction);
char* qemu_plugin_insn_disas(const void* instruction);
void qemu_plugin_outs(const char* text);
}

namespace {

struct Instruction {
  uint64_t address;
  const char* text;
};

// A run of code without a branch.
struct Block {
  uint64_t passes = 0;
  std::vector<Instruction> instructions;
};

std::deque<Block> blocks;  // qemu holds pointers into it

void count_pass(unsigned /*cpu*/, void* block) { ++static_cast<Block*>(block)->passes; }

void note_block(uint64_t /*id*/, void* translated) {
  Block& block = blocks.emplace_back();
  for (size_t i = 0; i < qemu_plugin_tb_n_insns(translated); ++i) {
    const void* instruction = qemu_plugin_tb_get_insn(translated, i);
    block.instructions.push_back({qemu_plugin_insn_vaddr(instruction), qemu_plugin_insn_disas(instruction)});
  }
  qemu_plugin_register_vcpu_tb_exec_cb(translated, count_pass, 0, &block);
}

void report(uint64_t /*id*/, void* /*data*/) {
  for (const Block& block : blocks) {
    for (const auto& [address, text] : block.instructions) {
      char line[200];
      std::snprintf(line, sizeof line, "%" PRIu64 " %" PRIu64 " %.150s\n", block.passes, address, text);
      qemu_plugin_outs(line);
    }
  }
}

}  // namespace

extern "C" int qemu_plugin_install(uint64_t id, const void* /*info*/, int /*argc*/, char** /*argv*/) {
  qemu_plugin_register_vcpu_tb_trans_cb(id, note_block);
  qemu_plugin_register_atexit_cb(id, report, nullptr);
  return 0;
}
