# FFTW's planner, wisdom and thread count are global, and no lock of ours can keep a host out of them. So the library
# carries a copy of its own: one object made from FFTW's static archive, with the few names that we call renamed and
# all others local.
fftw_sources = []
fftw_objects = []
fftw = dependency('fftw3', version: '>=3.3.9', required: get_option('fftw'), include_type: 'system')
objcopy = find_program('objcopy', 'llvm-objcopy', required: get_option('fftw'))
if not (fftw.found() and objcopy.found())
  subdir_done()
endif

wanted = []
renamed = []
foreach name : ['plan_dft_1d', 'plan_dft_r2c_1d', 'plan_dft_c2r_1d', 'execute_dft', 'execute_dft_r2c', 'execute_dft_c2r']
  wanted += '-Wl,-u,fftw_' + name
  renamed += ['--redefine-sym', 'fftw_@0@=sunzi_fftw_@0@'.format(name), '--keep-global-symbol', 'sunzi_fftw_' + name]
endforeach
linked = meson.current_build_dir() / 'linked_fftw.o'
archive = fftw.get_variable(pkgconfig: 'libdir', default_value: '') / 'libfftw3.a'
made = run_command(cpp.cmd_array(), '-r', '-nostdlib', wanted, archive, '-o', linked, check: false).returncode() == 0
made = made and run_command(objcopy, renamed, linked, check: false).returncode() == 0
if made and cpp.links('', args: ['-shared', linked], name: 'FFTW\'s archive in a shared library')
  fftw_sources = files('checksum.cpp', 'digits.cpp', 'plans.cpp', 'transform.cpp')
  fftw_objects = configure_file(output: 'own_fftw.o', command: [objcopy, linked, '@OUTPUT@'])
elif get_option('fftw').enabled()
  error('the feature fftw needs @0@, compiled as position-independent code'.format(archive))
endif
