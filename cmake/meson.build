folder = get_option('libdir') / 'cmake/sunzi'
is_static = get_option('default_library') == 'static'

libraries = ('threads' in features ? ['tbb', 'pthread'] : []) + ('threads' in features or 'opencl' in features ? ['dl'] : [])
private_libraries = is_static ? ';'.join(libraries + ['stdc++', 'm', '']) : ''

# Up to the root, unless both are under the prefix.
fs = import('fs')
base = fs.is_absolute(get_option('libdir')) or fs.is_absolute(get_option('includedir')) ? get_option('prefix') : ''
up = ''
foreach step : (base / get_option('libdir')).split('/')
  up += step == '' ? '' : '../'
endforeach

configure_file(input: 'sunziConfig.cmake.in', output: 'sunziConfig.cmake', install_dir: folder, configuration: {
  'KIND': is_static ? 'STATIC' : 'SHARED',
  'FILE': fs.name((get_option('default_library') == 'both' ? libsunzi.get_shared_lib() : libsunzi).full_path()),
  'LIBDIR_TO_INCLUDEDIR': up + base / get_option('includedir'),
  'PRIVATE_LIBRARIES': private_libraries,
})
configure_file(input: 'sunziConfigVersion.cmake.in', output: 'sunziConfigVersion.cmake', install_dir: folder,
  configuration: {'VERSION': meson.project_version()})
