find_transform_primes = executable('find_transform_primes', 'find_transform_primes.cpp', '../simd/cpu.cpp',
  link_with: parts, dependencies: [gmp, feature_dependencies], include_directories: includes, build_by_default: false)
