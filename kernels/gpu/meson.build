# Only the headers are needed. The loader is opened on first use, so the library runs where there is none.
opencl_sources = []
if cpp.has_header('CL/cl.h', required: get_option('opencl'))
  text = ''
  foreach name : ['words', 'tiles', 'reduce', 'reconstruct', 'settle', 'determinant']
    text += '#line 1 "@0@.cl"\n'.format(name) + import('fs').read('cl' / name + '.cl')
  endforeach
  configure_file(input: 'source.hpp.in', output: 'source.hpp', configuration: {'SOURCE': text})
  opencl_sources = files('after_fork.cpp', 'basis.cpp', 'device.cpp', 'opencl.cpp', 'passes.cpp', 'pipeline.cpp', 'products.cpp',
    'program.cpp', 'tables.cpp', 'transfers.cpp', 'two_levels.cpp')
endif
