baseline_lib = static_library(
  'baseline',
  'diode_table.cpp',
  'polyphase.cpp',
  'thesis.cpp',
  'tone.cpp',
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

subdir('baseline.lv2')

baseline_test = executable(
  'baseline-test',
  'clipper_test.cpp',
  'plugin_test.cpp',
  'polyphase_test.cpp',
  'tone_test.cpp',
  'upsampler_test.cpp',
  cpp_args: '-DBUNDLE="@0@"'.format(meson.current_build_dir() / 'baseline.lv2'),
  dependencies: support_dep,
  link_with: baseline_lib,
)
test('baseline', baseline_test, depends: baseline_plugin, protocol: 'tap')
