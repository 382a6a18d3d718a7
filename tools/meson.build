# The baseline and the stopwatch, which bench/ shares.
measuring_sources = files('gmp_tree.cpp', 'race.cpp', 'workload.cpp')

# What reads files, which the fuzzer shares.
reading_sources = files('convert.cpp', 'dense_matrix.cpp', 'failed_cell.cpp', 'fields.cpp', 'heading.cpp', 'lines.cpp',
  'matrix_file.cpp', 'moduli.cpp', 'row.cpp', 'solve.cpp', 'text_file.cpp', 'tokens.cpp', 'unicode.cpp')

preload_args = not preload ? [] : [
  '-DSUNZI_PRELOAD_NAME="libsunzi-preload.so.@0@"'.format(meson.project_version().split('.')[0]),
  '-DSUNZI_BINDIR="@0@"'.format(get_option('prefix') / get_option('bindir')),
  '-DSUNZI_LIBDIR="@0@"'.format(get_option('prefix') / get_option('libdir'))]

cli11 = dependency('CLI11', required: get_option('command'), include_type: 'system')
if cli11.found()
  install_man('sunzi.1')
  command = executable('sunzi', 'bench.cpp', 'det.cpp', 'device_bench.cpp', 'gentle.cpp', 'main.cpp', 'progress.cpp',
    'run.cpp', reading_sources, measuring_sources, cpp_args: preload_args,
    dependencies: [sunzi_dep, gmpxx, cli11], include_directories: includes,
    link_depends: preload_libraries, install: true, install_rpath: get_option('prefix') / get_option('libdir'))
endif
