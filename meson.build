project('sunzi', 'c', 'cpp',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>=0.63',
  default_options: [
    'buildtype=release', 'b_ndebug=if-release', 'c_std=c99', 'cpp_std=c++20', 'default_library=both', 'warning_level=3',
  ])

cpp = meson.get_compiler('cpp')
add_project_arguments('-Wshadow', language: ['c', 'cpp'])

if not get_option('avx512')
  add_project_arguments('-DSUNZI_WITHOUT_AVX512', language: 'cpp')
endif

gmp = dependency('gmp', version: '>=6.1')
# gmpxx.h serves the C++ header; the library itself does not link libgmpxx.
gmpxx = dependency('gmpxx', required: false)

public_includes = include_directories('include')
includes = [public_includes, include_directories('.')]
kernel_args = ['-ffp-contract=off', '-DSUNZI_VERSION="@0@"'.format(meson.project_version())]

# Before Meson 1.8 a subproject has its host's build type, which by default does not optimise. Later ones keep ours.
optimization = []
if meson.is_subproject() and get_option('optimize') and meson.version().version_compare('<1.8')
  kernel_args += '-DNDEBUG'
  if get_option('optimization') == '0' and get_option('buildtype') != 'plain'
    optimization = ['optimization=3']
  endif
endif

# The kernels read the caller's uint64_t as limbs.
if not cpp.compiles('''#include <cstdint>
    #include <gmp.h>
    #include <type_traits>
    static_assert(std::is_same<mp_limb_t, std::uint64_t>::value, "");''', dependencies: gmp, name: 'a limb is a uint64_t')
  kernel_args += '-fno-strict-aliasing'
endif
part = {'include_directories': includes, 'gnu_symbol_visibility': 'inlineshidden', 'pic': true,
  'override_options': optimization}
# A unity build must keep some sources apart: a tier's give one name to lanes of several kinds, and the test of symbols
# tells the optional parts by their objects.
separate_part = part + {'override_options': optimization + 'unity=off'}

subdir('tables/gentle')

core = static_library('core',
  'api/basis.cpp',
  'api/big_basis.cpp',
  'api/builder.cpp',
  'api/convert.cpp',
  'api/core.cpp',
  'api/device.cpp',
  'api/errors.cpp',
  'api/extension.cpp',
  'api/gentle.cpp',
  'api/integers.cpp',
  'api/ladder.cpp',
  'api/layout.cpp',
  'api/matrix.cpp',
  'api/mod_plan.cpp',
  'api/mul.cpp',
  'api/poly.cpp',
  'api/radix.cpp',
  'api/rational.cpp',
  'api/solve.cpp',
  'applications/determinant/bareiss.cpp',
  'applications/determinant/determinant.cpp',
  'applications/determinant/divisor.cpp',
  'applications/determinant/fractions.cpp',
  'applications/determinant/hadamard.cpp',
  'applications/determinant/lifting.cpp',
  'applications/determinant/limb_bareiss.cpp',
  'applications/determinant/minors.cpp',
  'applications/determinant/modular.cpp',
  'applications/determinant/one_prime.cpp',
  'applications/determinant/planner.cpp',
  'applications/determinant/residue_matrix.cpp',
  'applications/determinant/tiny.cpp',
  'costs/table.cpp',
  'cra/builder.cpp',
  'cra/checkpoint.cpp',
  'cra/controller.cpp',
  'cra/images.cpp',
  'cra/judge.cpp',
  'cra/ladder.cpp',
  'cra/prime_supply.cpp',
  'cra/proof.cpp',
  'cra/watcher.cpp',
  'cra/word_file.cpp',
  'fft/complex/engine/strips.cpp',
  'fft/complex/engine/transform.cpp',
  'fft/complex/matrix.cpp',
  'fft/complex/roots.cpp',
  'fft/matrix.cpp',
  'fft/ntt/assemble.cpp',
  'fft/ntt/layout.cpp',
  'fft/ntt/primes.cpp',
  'fft/ntt/sweep.cpp',
  'fft/ntt/transform.cpp',
  'fft/ntt/words.cpp',
  'fft/transform.cpp',
  'kernels/basis/basis.cpp',
  'kernels/basis/description.cpp',
  'kernels/basis/first_routes.cpp',
  'kernels/basis/lane_routes.cpp',
  'kernels/basis/passing_routes.cpp',
  'kernels/basis/planner.cpp',
  'kernels/binary_tree/division_tree.cpp',
  'kernels/binary_tree/long_product.cpp',
  'kernels/binary_tree/product_tree.cpp',
  'kernels/binary_tree/word_products.cpp',
  'kernels/conversion.cpp',
  'kernels/dense/halving_reducer.cpp',
  'kernels/dense/packing.cpp',
  'kernels/dense/scalar_reconstructor.cpp',
  'kernels/dense/scalar_reducer.cpp',
  'kernels/extension/extension.cpp',
  'kernels/extension/mod_plan.cpp',
  'kernels/extension/scalar_kernels.cpp',
  'kernels/extension/stream.cpp',
  'kernels/gentle/batch.cpp',
  'kernels/gentle/hunt/bins.cpp',
  'kernels/gentle/hunt/curves.cpp',
  'kernels/gentle/hunt/factors.cpp',
  'kernels/gentle/hunt/hunt.cpp',
  'kernels/gentle/hunt/sieve.cpp',
  'kernels/gentle/leaf_group.cpp',
  'kernels/gentle/rows.cpp',
  'kernels/gentle/table_text.cpp',
  'kernels/gentle/tables.cpp',
  'kernels/matrix/limb_product.cpp',
  'kernels/matrix/planner.cpp',
  'kernels/matrix/product.cpp',
  'kernels/matrix/quarter_moduli.cpp',
  'kernels/matrix/residues.cpp',
  'kernels/matrix/short_product.cpp',
  'kernels/matrix/spectra.cpp',
  'kernels/mul/division.cpp',
  'kernels/mul/factor.cpp',
  'kernels/mul/integers.cpp',
  'kernels/mul/planner.cpp',
  'kernels/mul/prepared.cpp',
  'kernels/mul/product.cpp',
  'kernels/poly/arithmetic.cpp',
  'kernels/poly/basis.cpp',
  'kernels/poly/tree.cpp',
  'kernels/radix/decimal.cpp',
  'kernels/radix/join.cpp',
  'kernels/radix/radix.cpp',
  'kernels/radix/split.cpp',
  'kernels/rational/euclid.cpp',
  'kernels/rational/fractions.cpp',
  'kernels/rational/lehmer.cpp',
  'kernels/rational/mapper.cpp',
  'kernels/rational/two_limbs.cpp',
  'kernels/rational/vectors.cpp',
  'kernels/residues.cpp',
  'kernels/solve/join.cpp',
  'kernels/solve/kept_forest.cpp',
  'kernels/solve/merge.cpp',
  'kernels/solve/merger.cpp',
  'kernels/solve/moduli.cpp',
  'kernels/solve/remainders.cpp',
  'kernels/solve/solve.cpp',
  'kernels/tree/forest.cpp',
  'kernels/tree/lanes/gentle_leaves.cpp',
  'kernels/tree/lanes/leaves.cpp',
  'kernels/tree/lanes/level.cpp',
  'kernels/tree/lanes/planner.cpp',
  'kernels/tree/lanes/reconstructor.cpp',
  'kernels/tree/lanes/reducer.cpp',
  'kernels/tree/lanes/tree.cpp',
  'kernels/tree/lanes/work.cpp',
  'kernels/tree/leaves.cpp',
  'kernels/tree/level.cpp',
  'kernels/tree/passing.cpp',
  'kernels/tree/plain_reducer.cpp',
  'kernels/tree/planner.cpp',
  'kernels/tree/scalar_leaves.cpp',
  'kernels/tree/tree.cpp',
  'simd/tier.cpp',
  'support/buffer.cpp',
  'support/doubles.cpp',
  'support/failure.cpp',
  'support/files.cpp',
  'support/integer.cpp',
  'support/limbs.cpp',
  'support/primes.cpp',
  'support/scratch.cpp',
  'support/turn.cpp',
  'support/word.cpp',
  cpp_args: kernel_args, dependencies: gmp, kwargs: part)

# Each optional part has a stand-in, so that no other file knows of the feature.
subdir('fft/fftw')
tbb = dependency('tbb', version: '>=2021', required: get_option('threads'), include_type: 'system')
dl = cpp.find_library('dl', required: false)
features = []
feature_dependencies = []
feature_sources = []
if fftw_sources.length() > 0
  features += 'fftw'
  feature_sources += fftw_sources
else
  feature_sources += files('fft/fftw/absent.cpp')
endif
if tbb.found()
  features += 'threads'
  feature_dependencies += [tbb, dl, dependency('threads')]
endif
feature_sources += files(tbb.found() ? 'support/team_tbb.cpp' : 'support/team_serial.cpp')
subdir('kernels/gpu')
if opencl_sources.length() > 0
  features += 'opencl'
  feature_dependencies += dl
endif
feature_sources += features.contains('opencl') ? opencl_sources : files('kernels/gpu/absent.cpp')
optional = static_library('optional', feature_sources, objects: fftw_objects,
  cpp_args: kernel_args, dependencies: [gmp, feature_dependencies, fftw.partial_dependency(compile_args: true)],
  kwargs: separate_part)

portable = static_library('portable', 'fft/complex/engine/tier_kernels.cpp', 'fft/ntt/tier_kernels.cpp',
  'kernels/gentle/conversions.cpp', 'kernels/lane_primes.cpp', 'kernels/matrix/tier_kernels.cpp',
  cpp_args: kernel_args + ['-fno-tree-vectorize', '-DSUNZI_TIER=portable', '-DSUNZI_TIER_IS_SCALAR'],
  dependencies: gmp, kwargs: separate_part)
common_parts = [core, optional, portable]

# These sources are compiled once per vector tier, each time into a namespace of its own.
tier_sources = files('fft/complex/tier_kernels.cpp', 'kernels/dense/vector_kernels.cpp',
  'kernels/extension/tier_kernels.cpp', 'kernels/gentle/conversions.cpp',
  'kernels/lane_primes.cpp', 'kernels/lane_residues.cpp', 'kernels/matrix/tier_kernels.cpp',
  'kernels/mul/schoolbook.cpp', 'kernels/tree/lanes/tier_kernels.cpp', 'kernels/tree/leaf_kernels.cpp')
# Butterflies are long chains, which the CPU overlaps better once GCC has interleaved them.
scheduled_tier_sources = files('fft/complex/engine/tier_kernels.cpp', 'fft/ntt/tier_kernels.cpp')
scheduling = cpp.get_id() == 'gcc' ? ['-fschedule-insns', '-fsched-pressure'] : []
tier_flags = {}
tier_dependencies = [gmp]
if host_machine.cpu_family() == 'x86_64'
  tier_dependencies += dependency('xsimd', version: '>=8.1', include_type: 'system')
  avx2_flags = ['-mavx2', '-mfma', '-mbmi2']
  # Every CPU with DQ has CD and BW too, and later versions of xsimd insist on them.
  avx512_flags = avx2_flags + ['-mavx512f', '-mavx512dq', '-mavx512cd', '-mavx512bw']
  tier_flags = {'avx2': avx2_flags}
  if get_option('avx512')
    tier_flags += {'avx512': avx512_flags, 'avx512ifma': avx512_flags + ['-mavx512ifma', '-DSUNZI_TIER_HAS_IFMA']}
  endif
elif host_machine.cpu_family() == 'aarch64'
  # Without this, GCC 12's scalar replacement miscompiles arrays of register pairs; the test of extreme sums shows it.
  tier_flags = {'neon': ['-fno-strict-aliasing']}
endif

tier_args = {}
tier_libraries = {}
vector_parts = []
foreach tier, flags : tier_flags
  tier_args += {tier: kernel_args + flags + ['-fno-tree-vectorize', '-DSUNZI_TIER=' + tier, '-Dxsimd=sunzi_xsimd_' + tier]}
  scheduled = static_library(tier + '_scheduled', scheduled_tier_sources,
    cpp_args: tier_args[tier] + scheduling, dependencies: tier_dependencies, kwargs: separate_part)
  tier_libraries += {tier: static_library(tier, tier_sources, objects: scheduled.extract_all_objects(recursive: false),
    cpp_args: tier_args[tier], dependencies: tier_dependencies, kwargs: separate_part)}
  vector_parts += tier_libraries[tier]
endforeach
parts = common_parts + vector_parts

exports = meson.current_source_dir() / 'api/exports.map'
libsunzi = library('sunzi', 'simd/cpu.cpp',
  link_whole: parts, dependencies: [gmp, feature_dependencies],
  include_directories: includes, gnu_symbol_visibility: 'inlineshidden', override_options: optimization,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + exports), link_depends: exports,
  version: meson.project_version(), install: true)

sunzi_dep = declare_dependency(link_with: libsunzi, include_directories: public_includes, dependencies: gmp)
meson.override_dependency('sunzi', sunzi_dep)

install_subdir('include/sunzi', install_dir: get_option('includedir'))
import('pkgconfig').generate(libsunzi,
  description: 'Chinese remaindering at vector speed', requires: gmp, libraries_private: ['-lstdc++', '-lm'])

# The headers' own C++ bindings are long deprecated, and would need another library.
mpi = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
mpi_args = ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX']
if mpi.found()
  libsunzi_mpi = library('sunzi-mpi', 'cra/mpi/coordinator.cpp', 'cra/mpi/run.cpp', 'cra/mpi/worker.cpp',
    cpp_args: mpi_args, dependencies: [sunzi_dep, mpi], include_directories: includes, override_options: optimization,
    gnu_symbol_visibility: 'inlineshidden',
    link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + exports), link_depends: exports,
    version: meson.project_version(), install: true)
  sunzi_mpi_dep = declare_dependency(link_with: libsunzi_mpi, compile_args: mpi_args, dependencies: [sunzi_dep, mpi])
  meson.override_dependency('sunzi-mpi', sunzi_mpi_dep)
  import('pkgconfig').generate(libsunzi_mpi,
    description: 'The MPI controller of sunzi; compile with mpicc', requires: libsunzi, libraries_private: '-lstdc++')
endif

subdir('cmake')
subdir('preload')
subdir('tools')
if get_option('python')
  subdir('python/sunzi')
endif
if not meson.is_subproject()
  subdir('tables')
  subdir('examples')
  subdir('bench')
  subdir('tests')
endif
