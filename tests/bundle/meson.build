sanitizer = get_option('b_sanitize')

# One meson test for each file, with its suites. The sanitizers leave out what is long and reaches no other code.
bundle_tests = {
  'bad_input': [],
  'dry': [],
  'fpu': ['nosan'],
  'hosting': [],
  'moves': ['nosan'],
  'nulls': ['nosan'],
  'ports': ['nosan'],
  'property': [],
  'rates': [],
  'stereo': [],
  'threads': ['threads'],
}

# A sanitizer's build compiles only what it runs.
chosen = []
bundle_sources = []
foreach name, suites : bundle_tests
  if sanitizer == 'none' or (sanitizer == 'thread' ? 'threads' in suites : 'nosan' not in suites)
    chosen += name
    bundle_sources += name + '.cpp'
  endif
endforeach

rig = static_library('rig', 'rig.cpp', dependencies: support_dep)
bundle_test = executable('bundle-test', bundle_sources, dependencies: support_dep, link_with: rig)

foreach name : chosen
  test(
    'bundle-' + name,
    bundle_test,
    args: name,
    depends: staged_bundle,
    env: sanitizer == 'none' ? {} : {'VERDIGRIS_PROPERTY_SECONDS': '15'},
    protocol: 'tap',
    suite: bundle_tests[name],
    timeout: 300,
  )
endforeach

if sanitizer == 'none'
  realtime_test = executable(
    'realtime-test',
    'realtime.cpp',
    dependencies: [support_dep, cpp.find_library('dl')],
    export_dynamic: true,
    link_with: rig,
  )
  test('bundle-realtime', realtime_test, depends: staged_bundle, protocol: 'tap', suite: 'nosan', timeout: 300)

  test(
    'bundle-property-hour',
    bundle_test,
    args: 'property',
    depends: staged_bundle,
    env: {'VERDIGRIS_PROPERTY_SECONDS': '3600'},
    protocol: 'tap',
    suite: ['full', 'nosan'],
    timeout: 3600,
  )
endif
