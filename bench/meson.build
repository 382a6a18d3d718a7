google_benchmark = dependency('benchmark', required: get_option('benchmarks'), include_type: 'system')
if not google_benchmark.found()
  subdir_done()
endif

peer_sources = []
peer_libraries = []
peer_dependencies = []
peer_args = []

if flint.found()
  peer_sources += ['flint.cpp', 'flint_algebra.cpp']
  peer_dependencies += flint
  peer_args += '-DSUNZI_BENCH_FLINT'
endif

if ntl.found()
  peer_sources += 'ntl.cpp'
  peer_dependencies += [sunzi_dep, ntl]
  peer_args += '-DSUNZI_BENCH_NTL'
endif

# FFLAS-FFPACK is a header library that picks its vector code when compiled, so it gets this machine's.
if fflas.found()
  peer_libraries += static_library('fflas', 'fflas.cpp', 'fflas_product.cpp',
    cpp_args: cpp.get_supported_arguments('-march=native') + givaro_args,
    dependencies: [sunzi_dep, gmpxx, fflas], include_directories: includes, build_by_default: false)
  peer_args += '-DSUNZI_BENCH_FFLAS'
endif

harness = static_library('harness', 'harness.cpp', 'operands.cpp', peer_sources, measuring_sources,
  cpp_args: peer_args, include_directories: includes,
  dependencies: [gmpxx, google_benchmark, peer_dependencies], build_by_default: false)
programs = []
foreach name : ['basis', 'clients', 'device', 'experiments', 'gentle', 'matrix', 'mul', 'poly', 'radix', 'rational', 'trees']
  programs += executable(name, name + '.cpp',
    cpp_args: peer_args, link_with: [harness, peer_libraries], include_directories: includes,
    dependencies: [sunzi_dep, gmpxx, google_benchmark, peer_dependencies], build_by_default: false)
endforeach

# These reach below the public interface.
tune_sources = files('tune/arithmetic.cpp', 'tune/contest.cpp', 'tune/conversion.cpp', 'tune/conversion_limits.cpp',
  'tune/lane_times.cpp', 'tune/main.cpp', 'tune/products.cpp', 'tune/times.cpp')
foreach name, sources : {'kernels': files('kernels.cpp'), 'tuner': tune_sources}
  programs += executable(name, sources, '../simd/cpu.cpp',
    link_whole: parts, link_with: harness, include_directories: includes,
    dependencies: [gmpxx, google_benchmark, feature_dependencies], build_by_default: false)
endforeach

loop_peers = []
if linbox.found()
  loop_peers += static_library('linbox', 'linbox.cpp',
    cpp_args: cpp.get_supported_arguments('-march=native'),
    dependencies: [sunzi_dep, gmpxx, linbox], include_directories: includes, build_by_default: false)
endif
programs += executable('loop', 'loop.cpp',
  cpp_args: loop_peers.length() > 0 ? '-DSUNZI_BENCH_LINBOX' : [], link_with: [harness, loop_peers],
  dependencies: [sunzi_dep, gmpxx, google_benchmark, peer_dependencies], include_directories: includes,
  build_by_default: false)
if mpi.found()
  programs += executable('ranks', 'ranks.cpp', dependencies: [sunzi_mpi_dep, gmpxx], include_directories: includes, build_by_default: false)
endif

host_races = []
foreach name, host : hosts
  host_races += static_library('in_' + name, 'hosts' / name + '.cpp',
    cpp_args: name == 'linbox' ? cpp.get_supported_arguments('-march=native') : [],
    dependencies: [sunzi_dep, gmpxx, google_benchmark, host], include_directories: includes, build_by_default: false)
endforeach
programs += executable('in_hosts', link_whole: host_races, link_with: harness,
  dependencies: [sunzi_dep, gmpxx, google_benchmark], build_by_default: false)

alias_target('benchmarks', programs)
