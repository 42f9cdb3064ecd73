foreach name, program : example_programs
  test(name, program, suite: 'examples')
endforeach

# A directory stands for the case files in it, so a new file needs no line here.
case_directories = {
  'cases': meson.project_source_root() / 'tests' / 'cases',
  'workloads': meson.project_source_root() / 'tests' / 'bench',
  'programs': meson.project_source_root() / 'examples' / 'programs',
}
foreach name, directory : case_directories
  test(name, fbs_command, args: ['test', directory], suite: 'cases', timeout: 600)
  test(name + ' unoptimized', fbs_command, args: ['test', '--unoptimized', directory],
    suite: 'cases', timeout: 600)
endforeach

command_python = find_program('python3', required: get_option('tests'))
if command_python.found() and not meson.is_cross_build()
  foreach name : ['usage', 'check', 'list', 'run', 'draw', 'cases', 'hardware']
    test('fbs ' + name, command_python, args: ['-B', files('test_' + name + '.py')],
      env: {'FBS': fbs_command.full_path()}, depends: fbs_command, suite: 'command', timeout: 600)
  endforeach
endif
