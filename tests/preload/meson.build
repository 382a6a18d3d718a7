preload_hosts = []
foreach name : ['gmp_calls', 'gmp_host'] + (flint.found() ? ['flint_host'] : [])
  preload_hosts += executable(name, name + '.cpp', cpp_args: sanitized ? '-DSUNZI_TEST_SANITIZED' : [],
    dependencies: [gmpxx, dependency('threads'), name == 'flint_host' ? flint : []], include_directories: includes,
    override_options: 'optimization=1')
endforeach
test('preload', python, args: [files('preload_test.py'), command, libsunzi_preload, preload_hosts],
  depends: preload_libraries, env: sanitized ? {'SUNZI_TEST_SANITIZED': '1'} : {}, timeout: 600)
