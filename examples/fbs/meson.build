is_posix = cc.has_header('dirent.h') and cc.has_header('iconv.h') and cc.has_header('poll.h')
command_option = get_option('command').disable_auto_if(not is_hosted_top)
command_option = command_option.require(is_posix, error_message: 'the fbs command needs POSIX')

fbs_command = disabler()
case_runner_dep = disabler()
if not command_option.allowed()
  subdir_done()
endif

command_args = strict_args + ['-D_POSIX_C_SOURCE=200809L', '-D_FILE_OFFSET_BITS=64']

# All that run_cases() needs.
case_runner_sources = files(
  'buffer.c', 'calendar.c', 'case_devices.c', 'case_lines.c', 'case_steps.c', 'cases.c', 'file.c',
  'loader.c', 'peripherals.c', 'simulator.c', 'source.c', 'unicode.c', 'values.c', 'words.c',
)
case_runner_dep = declare_dependency(sources: case_runner_sources, compile_args: command_args,
  include_directories: include_directories('.'))

command_sources = files(
  'check.c', 'draw.c', 'encoding.c', 'junit.c', 'list.c', 'main.c', 'options.c', 'run.c',
  'scenario.c', 'test.c', 'vcd.c', 'watch.c',
)
lint_sources = files('lint.c', 'lint_calls.c', 'lint_rung.c')
subdir('draw')
command_sources += lint_sources + draw_sources
subdir('serve')

# The library's objects are linked in, so that the command runs from any prefix, even a moved one.
fbs_command = executable('fbs', command_sources,
  objects: fbs_library.extract_all_objects(recursive: false),
  include_directories: public_include,
  dependencies: [case_runner_dep, dependency('iconv'), dependency('threads'), libm],
  install: true,
)

install_man(meson.project_source_root() / 'doc' / 'fbs.1')
