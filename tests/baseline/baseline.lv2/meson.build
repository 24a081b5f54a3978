# This folder's twin in the build tree is the bundle. Nothing of it is installed.
configure_file(input: 'manifest.ttl', output: 'manifest.ttl', copy: true)
baseline_plugin = shared_module(
  'baseline',
  'plugin.cpp',
  dependencies: lv2_dep,
  gnu_symbol_visibility: 'inlineshidden',
  link_with: baseline_lib,
  name_prefix: '',
)
