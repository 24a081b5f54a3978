check_dep = dependency('check')
lilv_dep = dependency('lilv-0')
