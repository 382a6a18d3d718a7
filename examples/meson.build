example_c = executable('round_trip', 'round_trip.c', dependencies: sunzi_dep, build_by_default: false)
examples = {'loop': executable('loop', 'loop.c', dependencies: sunzi_dep, build_by_default: false)}
if mpi.found()
  examples += {'loop_mpi': executable('loop_mpi', 'loop_mpi.c', dependencies: sunzi_mpi_dep, build_by_default: false)}
endif
foreach name : gmpxx.found() ? ['batch_gcd', 'change_of_base', 'frobenius', 'inner_product', 'squares'] : []
  examples += {name: executable(name, name + '.cpp', dependencies: [sunzi_dep, gmpxx],
    override_options: 'cpp_std=c++17', build_by_default: false)}
endforeach

blas = dependency('openblas', 'cblas', required: false, method: 'pkg-config', include_type: 'system')
if blas.found()
  examples += {'blas_product': executable('blas_product', 'blas_product.c', dependencies: [sunzi_dep, blas], build_by_default: false)}
endif

opencl = dependency('OpenCL', required: false, include_type: 'system')
if features.contains('opencl') and gmpxx.found() and opencl.found() and cpp.has_header('CL/opencl.hpp')
  examples += {'own_kernel': executable('own_kernel', 'own_kernel.cpp', dependencies: [sunzi_dep, gmpxx, opencl],
    override_options: 'cpp_std=c++17', build_by_default: false)}
endif

# The systems that have adapters. The tests and the benchmarks use them too.
# FLINT before version 3, NTL and PARI have no pkg-config files.
flint = dependency('flint', required: false, method: 'pkg-config', include_type: 'system')
if not flint.found()
  flint = cpp.find_library('flint', has_headers: 'flint/fmpz.h', required: false)
endif
ntl = cpp.find_library('ntl', has_headers: 'NTL/ZZ.h', required: false)
if ntl.found() and not cpp.links('''#include <NTL/ZZ_limbs.h>
    int main() { NTL::ZZ x; NTL::ZZ_limbs_set(x, nullptr, 0); }''', dependencies: [ntl, gmp], name: 'NTL on these limbs')
  ntl = dependency('', required: false)
endif
pari = cpp.find_library('pari', has_headers: 'pari/pari.h', required: false)
fflas = dependency('fflas-ffpack', required: false, method: 'pkg-config', include_type: 'system')
# Givaro 4.2 has errors in templates that are never used. Clang 19 can be told to overlook them, and later GCCs cannot.
givaro_args = cpp.get_id() == 'clang' ? ['-fdelayed-template-parsing', '-Wno-delayed-template-parsing-in-cxx20'] : []
strict = cpp.get_supported_arguments('-fno-permissive')
if fflas.found() and not cpp.check_header('givaro/random-integer.h', args: givaro_args + strict, dependencies: fflas)
  fflas = dependency('', required: false)
endif
# LinBox's loop needs Givaro and NTL, and none of the other libraries in its pkg-config file.
linbox = dependency('linbox', required: false, method: 'pkg-config', include_type: 'system')
if linbox.found() and fflas.found() and ntl.found()
  own = cpp.find_library('linbox-' + linbox.version(), required: false)
  linbox = declare_dependency(compile_args: givaro_args,
    dependencies: [own.found() ? own : cpp.find_library('linbox', required: false), fflas, ntl, linbox.partial_dependency(compile_args: true)])
else
  linbox = dependency('', required: false)
endif

hosts = {}
foreach source, host : {'flint.c': flint, 'linbox.cpp': linbox, 'ntl.cpp': ntl, 'pari.c': pari}
  name = source.split('.')[0]
  if host.found() and gmpxx.found()
    hosts += {name: host}
    examples += {'in_' + name: executable('in_' + name, 'in_' + source, dependencies: [sunzi_dep, gmpxx, host],
      override_options: 'cpp_std=c++17', build_by_default: false)}
  endif
endforeach
