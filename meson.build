project('libfbs', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 0.63',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
is_hosted_top = not meson.is_subproject() and host_machine.system() != 'none'

strict_args = cc.get_supported_arguments(
  '-Wconversion', '-Wsign-conversion', '-Wshadow', '-Wundef', '-Wvla', '-Wcast-qual',
  '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wdouble-promotion', '-Wformat=2',
)

public_include = include_directories('include')
install_subdir('include/fbs', install_dir: get_option('includedir'))

subdir('lib')

import('pkgconfig').generate(fbs_library,
  name: 'fbs',
  description: 'The instruction set of the FATEK FBs PLC',
  libraries: get_option('default_library') == 'static' ? [libm] : [],
)

subdir('examples')
if host_machine.system() == 'none' and host_machine.cpu() == 'cortex-m4'
  if get_option('examples').disable_auto_if(meson.is_subproject()).allowed()
    subdir('examples/firmware')
  endif
endif
if get_option('tests').disable_auto_if(not is_hosted_top).allowed()
  subdir('tests')
endif
if is_hosted_top
  subdir('doc')
endif
