# Without exceptions and RTTI nothing refers to libstdc++, and the linker drops it.
plugin_args = ['-fno-exceptions', '-fno-rtti', '-fno-math-errno']

dsp_include = include_directories('.')
dsp_sources = files('dsp/pedal.cpp', 'dsp/pedal_avx2.cpp')

dsp_lib = static_library(
  'dsp',
  dsp_sources,
  cpp_args: plugin_args,
  include_directories: dsp_include,
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)
dsp_dep = declare_dependency(link_with: dsp_lib, include_directories: dsp_include)

# meson hands a packager's CXXFLAGS to the link too, where -ffast-math or -Ofast would add code that changes the
# host's FPU mode on loading. These take both back.
keep_fpu_mode = ['-O3', '-fno-fast-math', '-fno-unsafe-math-optimizations']

plugin = shared_module(
  'verdigris',
  'verdigris.cpp',
  cpp_args: plugin_args,
  dependencies: [dsp_dep, lv2_dep],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: keep_fpu_mode + ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'],
  link_depends: 'exports.map',
  name_prefix: '',
  install: true,
  install_dir: bundle_dir,
)
