# Each name is one Check suite, in test_NAME.c.
unit_suites = [
  'basic', 'bits', 'calendar', 'code_words', 'convert', 'counter', 'decimal', 'differential',
  'engine', 'fatek', 'float', 'flow', 'handwheel', 'homing', 'interpolation', 'io', 'listing',
  'machine', 'master', 'math', 'matrix', 'message', 'modbus', 'motion', 'pack', 'panel', 'pid',
  'positioning', 'printer', 'printout', 'project', 'properties', 'pulse', 'reader', 'resolver',
  'retain', 'rows', 'servo', 'storage', 'table', 'temperature', 'timing',
]

# The library's own objects, so that a test can reach what a shared build hides.
unit_support = static_library('unit_support',
  'support.c', 'random_instruction.c', 'random_program.c', 'reference.c',
  objects: fbs_library.extract_all_objects(recursive: false),
  include_directories: [public_include, private_include],
  dependencies: [check, libm],
)
unit_dep = declare_dependency(link_with: unit_support,
  include_directories: [public_include, private_include, include_directories('.')],
  compile_args: '-DTESTS_DIR="@0@"'.format(meson.project_source_root() / 'tests'),
  dependencies: [check, libm],
)

foreach name : unit_suites
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: unit_dep),
    suite: 'unit', timeout: 600)
endforeach
