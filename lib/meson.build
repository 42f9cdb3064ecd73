library_sources = []
subdir('machine')
subdir('link')
subdir('fun')
subdir('program')
subdir('engine')

private_include = include_directories('.')
libm = cc.find_library('m', required: false)

fbs_library = library('fbs', library_sources,
  include_directories: [public_include, private_include],
  # Sections let the linker drop what is not called. Float results must not depend on fusing.
  c_args: strict_args + cc.get_supported_arguments(
    '-ffunction-sections', '-fdata-sections', '-ffp-contract=off'),
  dependencies: libm,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: true,
)

fbs_dep = declare_dependency(link_with: fbs_library, include_directories: public_include)
meson.override_dependency('fbs', fbs_dep)
