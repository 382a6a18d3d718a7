doctest = dependency('doctest', required: false, method: 'pkg-config', include_type: 'system')
if get_option('tests').disabled() or not (doctest.found() or cpp.has_header('doctest/doctest.h', required: get_option('tests')))
  subdir_done()
endif

test_dependencies = [gmpxx, doctest, dl, dependency('threads')]
threaded_sources = files('api/applications_test.cpp', 'api/threads_test.cpp', 'cra/local_test.cpp', 'cra/overlap_test.cpp')

if get_option('b_sanitize') == 'thread'
  test('races', executable('races', threaded_sources, 'cra/loop_test.cpp', 'main.cpp', 'random.cpp', 'races/team_threads.cpp',
    '../fft/fftw/absent.cpp', '../kernels/gpu/absent.cpp', '../simd/cpu.cpp',
    link_whole: [core, portable, vector_parts], dependencies: test_dependencies, include_directories: includes), timeout: 900)
  subdir_done()
endif

test_sources = threaded_sources + files(
  'api/conflicts_test.cpp',
  'api/errors_test.cpp',
  'api/faults_test.cpp',
  'api/host_test.cpp',
  'api/layouts_test.cpp',
  'api/limits_test.cpp',
  'api/memory_test.cpp',
  'api/mul_test.cpp',
  'applications/determinant_test.cpp',
  'applications/lifting_test.cpp',
  'costs/tables_test.cpp',
  'cra/checkpoint_files_test.cpp',
  'cra/ladder_test.cpp',
  'cra/steps_test.cpp',
  'examples/frobenius_test.cpp',
  'fft/complex_engine_test.cpp',
  'fft/complex_test.cpp',
  'fft/evaluation_test.cpp',
  'fft/transform_test.cpp',
  'kernels/dense/extremes_test.cpp',
  'kernels/dense/words_test.cpp',
  'kernels/extension/extension_test.cpp',
  'kernels/extension/mod_test.cpp',
  'kernels/extension/sums_test.cpp',
  'kernels/gentle/conversions_test.cpp',
  'kernels/gentle/hunt_test.cpp',
  'kernels/gentle/tables_test.cpp',
  'kernels/lane_primes_test.cpp',
  'kernels/layouts_test.cpp',
  'kernels/matrix/product_test.cpp',
  'kernels/mul/division_test.cpp',
  'kernels/mul/product_test.cpp',
  'kernels/poly/poly_test.cpp',
  'kernels/radix/radix_test.cpp',
  'kernels/rational/rational_test.cpp',
  'kernels/scratch_test.cpp',
  'kernels/solve/big_basis_test.cpp',
  'kernels/solve/join_test.cpp',
  'kernels/solve/solve_test.cpp',
  'kernels/tree/guard_test.cpp',
  'kernels/tree/lanes_test.cpp',
  'kernels/tree/strategies_test.cpp',
  'simd/cpu_test.cpp',
  'support/primes_test.cpp',
  'support/turn_test.cpp',
)
if features.contains('fftw')
  test_sources += files('fft/fftw_test.cpp')
endif
# Optimising the cases further takes longer than it saves.
cases = static_library('cases', test_sources, override_options: 'optimization=1',
  dependencies: test_dependencies, include_directories: includes)
# A unity build must keep these apart. Other programs take some of the objects, and UBSan faults the heap's operator
# delete where it is inlined.
shared_cases = static_library('shared_cases', 'api/heap.cpp', 'cra/loop_test.cpp', 'kernels/edges_test.cpp',
  'kernels/known_answers_test.cpp', 'kernels/properties_test.cpp', 'main.cpp', 'random.cpp', 'reference.cpp',
  override_options: ['optimization=1', 'unity=off'], dependencies: test_dependencies, include_directories: includes)

tier_test_sources = files('kernels/dense/extremes.cpp')
tier_parts = {}
foreach tier, args : tier_args
  tier_parts += {tier: [tier_libraries[tier], static_library(tier + '_cases', tier_test_sources,
    cpp_args: args, dependencies: tier_dependencies, include_directories: includes)]}
endforeach

real_tiers = []
foreach tier, libraries : tier_parts
  real_tiers += libraries
endforeach
unit = executable('unit', '../simd/cpu.cpp',
  link_whole: [cases, shared_cases, common_parts, real_tiers],
  dependencies: [test_dependencies, feature_dependencies], include_directories: includes)
foreach tier : ['portable'] + tier_flags.keys()
  test(tier, unit, args: '--test-suite-exclude=long,hunt', env: {'SUNZI_ISA': tier}, timeout: 600)
  test(tier + ', long', unit, args: '--test-suite=long', env: {'SUNZI_ISA': tier}, timeout: 600,
    suite: ['long', 'long_' + tier])
endforeach
test('hunt', unit, args: '--test-suite=hunt', timeout: 600)

sanitized = get_option('b_sanitize') != 'none'

# A driver leaks its compiler's state.
device_env = {'ASAN_OPTIONS': 'detect_leaks=0'} + (get_option('opencl').enabled() ? {'SUNZI_TEST_NEEDS_DEVICE': '1'} : {})
device_env += sanitized ? {'SUNZI_TEST_SANITIZED': '1'} : {}
if features.contains('opencl')
  device_sources = files('kernels/gpu/batches_test.cpp', 'kernels/gpu/buffers_test.cpp', 'kernels/gpu/faults_test.cpp',
    'kernels/gpu/main.cpp', 'kernels/gpu/shapes_test.cpp')
  # In a unity build, doctest.h would be read before main.cpp asks for its implementation.
  test('device', executable('device', device_sources, '../simd/cpu.cpp', override_options: ['optimization=1', 'unity=off'],
    objects: shared_cases.extract_objects('kernels/edges_test.cpp', 'kernels/known_answers_test.cpp', 'kernels/properties_test.cpp',
      'random.cpp', 'reference.cpp'),
    link_whole: parts, dependencies: [test_dependencies, feature_dependencies], include_directories: includes),
    env: device_env, timeout: 1200, priority: 1)
endif

python = import('python').find_installation()
mpirun = find_program('mpirun', required: get_option('mpi'))
if mpi.found() and mpirun.found()
  # Open MPI takes these from the environment: three ranks on any number of cores, as any user, over the loopback alone.
  # It also leaks, in modules that it has unloaded by the time a sanitizer could name them.
  mpi_env = {'OMPI_ALLOW_RUN_AS_ROOT': '1', 'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1', 'OMPI_MCA_rmaps_base_oversubscribe': '1',
    'OMPI_MCA_plm': 'isolated', 'OMPI_MCA_pml': 'ob1', 'OMPI_MCA_btl': 'self,tcp', 'OMPI_MCA_btl_tcp_if_include': 'lo',
    'OMPI_MCA_oob_tcp_if_include': 'lo', 'OMPI_MCA_mpi_yield_when_idle': '1', 'ASAN_OPTIONS': 'detect_leaks=0'}
  ranks = executable('ranks', 'cra/ranks_test.cpp', override_options: 'optimization=1',
    objects: shared_cases.extract_objects('cra/loop_test.cpp', 'random.cpp'),
    dependencies: [sunzi_mpi_dep, test_dependencies], include_directories: includes)
  unbuffered = mpi_env + {'SUNZI_TEST_UNBUFFERED': '1'}
  test('three ranks', mpirun, args: ['-n', '3', ranks], env: mpi_env, is_parallel: false, timeout: 300)
  test('three ranks, unbuffered', mpirun, args: ['-n', '3', ranks], env: unbuffered, is_parallel: false, timeout: 300)
  test('example on ranks', mpirun, args: ['-n', '2', examples['loop_mpi']], env: mpi_env, is_parallel: false)
  # From 17 on, rank 0 only coordinates.
  test('seventeen ranks', mpirun, args: ['-n', '17', ranks, '--test-case=*long image*,a restart on one*'],
    env: unbuffered, is_parallel: false, timeout: 300)
endif
test('layers', python, args: files('layers_test.py'))
if not sanitized
  test('tables', python, args: [files('tables_test.py'), find_transform_primes], timeout: 300)
endif
if cli11.found()
  foreach name, script : {'command': 'command', 'input': 'input', 'det command': 'det', 'gentle command': 'gentle'}
    test(name, python, args: ['-B', files('tools' / script + '_test.py'), command],
      env: sanitized ? {'SUNZI_TEST_SANITIZED': '1'} : {}, timeout: 300)
  endforeach
  test('manual', python, args: [files('docs_test.py'), command])
  test('device command', python, args: [files('tools/device_test.py'), command], env: device_env, timeout: 300)
endif
if get_option('default_library') != 'static' and not sanitized
  libraries = []
  foreach library : [libsunzi] + (mpi.found() ? [libsunzi_mpi] : [])
    libraries += get_option('default_library') == 'both' ? [library.get_shared_lib(), library.get_static_lib()] : library
  endforeach
  test('symbols', python, args: [files('symbols_test.py'), libraries, '--', vector_parts])
  test('programs of 1.0.0', python, args: [files('releases/programs_test.py'), libraries[0],
    ' '.join(meson.get_compiler('c').cmd_array()), ' '.join(cpp.cmd_array())], timeout: 300)
endif
test('files of 1.0.0', executable('stored', 'releases/stored.c', dependencies: sunzi_dep),
  args: ['read', meson.current_source_dir() / 'releases/1.0.0'])

if get_option('python')
  python_env = {'PYTHONPATH': meson.project_build_root() / 'python', 'PYTHONDONTWRITEBYTECODE': '1'}
  if sanitized
    # Python itself has no sanitizer, so the runtime must be loaded first. Python frees little at exit.
    runtime = cpp.get_id() == 'clang' ? 'libclang_rt.asan-@0@.so'.format(host_machine.cpu_family()) : 'libasan.so'
    runtime = run_command(cpp.cmd_array(), '-print-file-name=' + runtime, check: true).stdout().strip()
    python_env += {'LD_PRELOAD': runtime, 'ASAN_OPTIONS': 'detect_leaks=0', 'PYTHONMALLOC': 'malloc'}
  endif
  test('python', interpreter, args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', meson.current_source_dir() / 'python'],
    depends: native_module, env: python_env, timeout: 300)
endif

subdir('neighbours')
if preload and cli11.found()
  subdir('preload')
endif

# FFLAS-FFPACK warns if it was configured without OpenMP.
openmp = declare_dependency(compile_args: '-Wno-cpp', dependencies: dependency('openmp', required: false))
foreach name, host : hosts
  test(name + ' adapter', executable(name + '_adapter', 'hosts' / name + '_test.cpp',
    objects: shared_cases.extract_objects('main.cpp', 'random.cpp'), override_options: 'optimization=1',
    dependencies: [sunzi_dep, test_dependencies, host, name == 'linbox' ? openmp : []], include_directories: includes), timeout: 300)
  test('example in ' + name, examples['in_' + name])
endforeach

# The readers are compiled again, so that the fuzzer sees their branches. The linker keeps these, its first copies.
if cpp.get_id() == 'clang' and get_option('b_sanitize').contains('address') and get_option('default_library') == 'static'
  test('fuzz', python, timeout: 600, args: [files('fuzz/run.py'), executable('fuzz_readers', 'fuzz/readers.cpp',
    reading_sources, '../cra/checkpoint.cpp', '../kernels/gentle/table_text.cpp',
    cpp_args: '-fsanitize=fuzzer', link_args: ['-fsanitize=fuzzer', '-Wl,--allow-multiple-definition'],
    dependencies: [sunzi_dep, gmpxx], include_directories: includes),
    '-seed=1', '-runs=30000'])
endif

test('example in C', example_c)
test('the loop from C', examples['loop'])
test('example in C++', examples['squares'])
test('batch GCD', examples['batch_gcd'], args: '300')
test('change of base', examples['change_of_base'])
if examples.has_key('blas_product')
  test('product through BLAS', examples['blas_product'], env: {'OPENBLAS_NUM_THREADS': '1'})
endif
test('inner product', examples['inner_product'])
test('Frobenius form', examples['frobenius'])
if examples.has_key('own_kernel')
  test('own kernel', examples['own_kernel'], env: device_env, timeout: 300)
endif
