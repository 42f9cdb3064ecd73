serve_python = find_program('python3', required: get_option('tests'))
if serve_python.found() and not meson.is_cross_build()
  foreach name : ['startup', 'network', 'clients', 'plc', 'serial', 'retain', 'mbpoll']
    test('serve ' + name, serve_python, args: ['-B', files('test_' + name + '.py')],
      env: {'FBS': fbs_command.full_path()}, depends: fbs_command, suite: 'serve', timeout: 600)
  endforeach
  benchmark('serve', serve_python, args: ['-B', files('benchmark.py')],
    env: {'FBS': fbs_command.full_path()}, depends: fbs_command, timeout: 600)
endif
