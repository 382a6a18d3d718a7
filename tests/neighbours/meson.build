# Hosts that use FFTW, oneTBB or OpenCL themselves. Each case needs a fresh process, so it runs in a child.
neighbour = {'include_directories': includes, 'override_options': 'optimization=1',
  'objects': shared_cases.extract_objects('main.cpp', 'random.cpp')}

fftw_openmp = cpp.find_library('fftw3_omp', required: false)
if features.contains('fftw') and fftw_openmp.found()
  test('beside FFTW', executable('beside_fftw', 'fftw_test.cpp', kwargs: neighbour,
    dependencies: [fftw_openmp, fftw, sunzi_dep, test_dependencies]), timeout: 300)
endif
if features.contains('threads') and tbb.version().version_compare('>=2021.6')
  beside_tbb = executable('beside_tbb', 'tbb_test.cpp', kwargs: neighbour, dependencies: [tbb, dl, sunzi_dep, test_dependencies])
  # It replaces pthread_create, as the sanitizers do.
  if not sanitized
    test('beside oneTBB', beside_tbb, timeout: 300)
  endif
endif
if features.contains('opencl') and opencl.found()
  test('beside OpenCL', executable('beside_opencl', 'opencl_test.cpp', kwargs: neighbour,
    dependencies: [opencl, sunzi_dep, test_dependencies]), env: device_env, timeout: 300)
endif

# The shared library, and a plug-in that holds the static one.
if get_option('default_library') == 'both' and not sanitized and features.contains('fftw') and features.contains('threads')
  plug_in = shared_module('plug_in', link_whole: libsunzi.get_static_lib(), dependencies: [gmp, feature_dependencies])
  unloader = executable('unloader', 'unloader.c', dependencies: [fftw, dl, dependency('threads')])
  test('unloading', unloader, args: libsunzi.get_shared_lib())
  test('unloading a plug-in', unloader, args: plug_in)
endif
