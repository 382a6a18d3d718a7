# The baseline and the stopwatch, which bench/ shares.
measuring_sources = files('gmp_tree.cpp', 'race.cpp', 'workload.cpp')

cli11 = dependency('CLI11', required: get_option('command'), include_type: 'system')
if cli11.found()
  command = executable('sunzi', 'bench.cpp', 'convert.cpp', 'det.cpp', 'fields.cpp', 'gentle.cpp', 'lines.cpp',
    'main.cpp', 'matrix_file.cpp', 'moduli.cpp', 'progress.cpp', 'solve.cpp', measuring_sources,
    dependencies: [sunzi_dep, gmpxx, cli11], include_directories: includes,
    install: true, install_rpath: get_option('prefix') / get_option('libdir'))
endif
