example_c = executable('round_trip', 'round_trip.c', dependencies: sunzi_dep, build_by_default: false)
examples = {}
foreach name : gmpxx.found() ? ['batch_gcd', 'frobenius', 'inner_product', 'squares'] : []
  examples += {name: executable(name, name + '.cpp', dependencies: [sunzi_dep, gmpxx],
    override_options: 'cpp_std=c++17', build_by_default: false)}
endforeach
