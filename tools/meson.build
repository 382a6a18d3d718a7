# The baseline and the stopwatch, which bench/ shares.
measuring_sources = files('gmp_tree.cpp', 'race.cpp', 'workload.cpp')

# What reads files, which the fuzzer shares.
reading_sources = files('convert.cpp', 'fields.cpp', 'heading.cpp', 'lines.cpp', 'matrix_file.cpp', 'moduli.cpp', 'row.cpp',
  'solve.cpp')

cli11 = dependency('CLI11', required: get_option('command'), include_type: 'system')
if cli11.found()
  command = executable('sunzi', 'bench.cpp', 'det.cpp', 'gentle.cpp', 'main.cpp', 'progress.cpp',
    reading_sources, measuring_sources,
    dependencies: [sunzi_dep, gmpxx, cli11], include_directories: includes,
    install: true, install_rpath: get_option('prefix') / get_option('libdir'))
endif
