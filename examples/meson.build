example_c = executable('round_trip', 'round_trip.c', dependencies: sunzi_dep, build_by_default: false)
examples = {}
foreach name : gmpxx.found() ? ['batch_gcd', 'frobenius', 'inner_product', 'squares'] : []
  examples += {name: executable(name, name + '.cpp', dependencies: [sunzi_dep, gmpxx],
    override_options: 'cpp_std=c++17', build_by_default: false)}
endforeach

opencl = dependency('OpenCL', required: false, include_type: 'system')
if features.contains('opencl') and gmpxx.found() and opencl.found() and cpp.has_header('CL/opencl.hpp')
  examples += {'own_kernel': executable('own_kernel', 'own_kernel.cpp', dependencies: [sunzi_dep, gmpxx, opencl],
    override_options: 'cpp_std=c++17', build_by_default: false)}
endif
