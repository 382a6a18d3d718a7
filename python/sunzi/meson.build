# The package has a copy of the library within it, and exports none of its names.
interpreter = import('python').find_installation()
headers = interpreter.dependency(include_type: 'system')
# That Python's own pybind11 comes first, since the system's may be too old for it.
own = run_command(interpreter, '-c', 'import pybind11; print(pybind11.get_include())', check: false)
if own.returncode() == 0
  pybind11 = declare_dependency(compile_args: '-isystem' + own.stdout().strip())
else
  pybind11 = dependency('pybind11', version: '>=2.10', include_type: 'system')
endif

module_exports = meson.current_source_dir() / '../native/exports.map'
native_module = interpreter.extension_module('_native', '../native/module.cpp', '../../simd/cpu.cpp',
  link_whole: parts, dependencies: [headers, pybind11, gmp, feature_dependencies], include_directories: includes,
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + module_exports), link_depends: module_exports,
  override_options: 'unity=off', install: true, install_tag: 'python-runtime', subdir: 'sunzi')
alias_target('python_package', native_module)

python_files = ['__init__.py', '_basis.py', '_errors.py', '_fractions.py', '_integers.py', '_loop.py', '_native.pyi',
  '_types.py', 'py.typed']
interpreter.install_sources(python_files, pure: false, subdir: 'sunzi')
# So the tests can import the package from the build folder.
foreach file : python_files
  configure_file(input: file, output: file, copy: true)
endforeach
