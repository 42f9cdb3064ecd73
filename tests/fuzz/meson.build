# These are built only on request, by ./run, which also gives the library its instrumentation.
if cc.get_id() != 'clang' or not fbs_command.found()
  subdir_done()
endif

fuzz_include = [public_include, include_directories('../../examples/fbs')]

fuzzed_command = static_library('fuzzed_command', case_runner_sources, draw_sources, lint_sources,
  c_args: command_args, include_directories: fuzz_include, build_by_default: false)

# Coverage of the targets themselves would only cost time.
fuzz_args = command_args + ['-O2', '-fno-sanitize=fuzzer-no-link']
fuzz_support = static_library('fuzz_support', 'converse.c', 'exercise.c', 'support.c',
  c_args: fuzz_args, include_directories: fuzz_include, build_by_default: false)

fuzzers = []
foreach name : ['cases', 'fatek', 'master', 'modbus', 'project', 'retain', 'text']
  fuzzers += executable(name, name + '.c',
    c_args: fuzz_args,
    link_args: '-fsanitize=fuzzer',
    include_directories: fuzz_include,
    link_with: [fuzz_support, fuzzed_command],
    dependencies: [fbs_dep, libm],
    build_by_default: false,
  )
endforeach
alias_target('fuzzers', fuzzers)
