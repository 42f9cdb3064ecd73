bench_python = find_program('python3', required: false)
if meson.is_cross_build() or not bench_python.found()
  subdir_done()
endif

bench_arguments = []
foreach name : ['logic', 'mixed', 'irregular', 'functions', 'steps', 'large']
  if name in ['logic', 'mixed']
    workload = files(name + '.il')
  else
    workload = custom_target(output: name + '.il',
      command: [bench_python, files('workloads.py'), name, '@OUTPUT@'])
  endif
  plain = static_library('plain_' + name,
    custom_target(input: workload, output: 'plain_' + name + '.c',
      command: [bench_python, files('plain.py'), '@INPUT@', '@OUTPUT@']),
    include_directories: public_include,
    c_args: cc.get_supported_arguments('-w'),
    override_options: ['debug=false'],
    build_by_default: false,
  )
  bench_arguments += [
    executable('bench_' + name, 'bench.c',
      objects: fbs_library.extract_all_objects(recursive: false),
      include_directories: public_include,
      link_with: plain,
      dependencies: libm,
      build_by_default: false,
    ),
    workload,
  ]
endforeach

# The budgets are for one compiler, level and processor.
has_budgets = (cc.get_id() == 'gcc' and get_option('optimization') == '2'
  and host_machine.cpu_family() == 'x86_64')
benchmark('scan', bench_python,
  args: [files('report.py'), has_budgets ? ['--enforce'] : [], bench_arguments],
  timeout: 600,
  verbose: true,
)
