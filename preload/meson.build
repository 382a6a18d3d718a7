# It rests on the GNU loader's ways.
preload = get_option('preload').disable_auto_if(meson.is_subproject()).require(
  host_machine.system() == 'linux' and cpp.has_header_symbol('dlfcn.h', 'dladdr1'),
  error_message: 'libsunzi-preload needs Linux and the GNU C library').allowed()
preload_libraries = []
if not preload
  subdir_done()
endif

library_options = {'include_directories': includes, 'gnu_symbol_visibility': 'inlineshidden',
  'override_options': optimization, 'install': true}
# The sanitizers have their own ways into the C++ library.
plain = get_option('b_sanitize') == 'none'

front_exports = meson.current_source_dir() / 'front/exports.map'
libsunzi_preload = shared_library('sunzi-preload',
  'front/back.cpp', 'front/callers.cpp', 'front/functions.cpp', 'front/hook.cpp', 'front/report.cpp', 'front/versions.cpp',
  cpp_args: kernel_args + '-fno-exceptions', link_language: plain ? 'c' : 'cpp',
  dependencies: [gmp.partial_dependency(compile_args: true), dl, dependency('threads')],
  link_args: ['-Wl,-z,nodelete,--version-script=' + front_exports], link_depends: front_exports,
  version: meson.project_version(), kwargs: library_options)

# The back has no FFTW, which would abort for lack of memory.
back = static_library('back', 'back/flint.cpp', 'back/gmp.cpp', 'back/heap.cpp', 'back/offers.cpp', 'back/thread_end.cpp',
  '../fft/fftw/absent.cpp', '../kernels/gpu/absent.cpp', '../simd/cpu.cpp',
  cpp_args: kernel_args, dependencies: gmp, kwargs: part)
back_exports = meson.current_source_dir() / 'back/exports.map'
back_link_args = ['-Wl,--gc-sections,--version-script=' + back_exports]
foreach name : ['_Znwm', '_ZdlPv', '_ZdlPvm', '_ZnwmSt11align_val_t', '_ZdlPvmSt11align_val_t', '__cxa_thread_atexit']
  back_link_args += '-Wl,--wrap=' + name
endforeach
back_options = library_options + {'name_prefix': '', 'link_whole': back, 'link_depends': back_exports,
  'link_with': [core, portable] + vector_parts, 'cpp_args': kernel_args}
preload_libraries = [libsunzi_preload, shared_module('sunzi-preload-serial', '../support/team_serial.cpp',
  dependencies: [gmp, dl, dependency('threads')],
  link_args: back_link_args + (plain ? cpp.get_supported_link_arguments('-static-libstdc++') : []), kwargs: back_options)]
if tbb.found()
  preload_libraries += shared_module('sunzi-preload-threads', '../support/team_tbb.cpp',
    dependencies: [gmp, tbb, dl, dependency('threads')], link_args: back_link_args, kwargs: back_options)
endif

# A linker that drops unused libraries would drop this one from a program that calls only mpz functions.
import('pkgconfig').generate(name: 'sunzi-preload', description: 'The long calls of GMP and FLINT, on sunzi',
  libraries: ['-L${libdir}', '-Wl,--push-state,--no-as-needed,-lsunzi-preload,--pop-state'], requires: gmp)
