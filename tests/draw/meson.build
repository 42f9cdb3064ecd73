draw_python = find_program('python3', required: get_option('tests'))
if draw_python.found() and not meson.is_cross_build()
  draw_environment = {
    'FBS': fbs_command.full_path(),
    'PYTHONPATH': meson.project_source_root() / 'tests' / 'command',
  }
  foreach name : ['pictures', 'truth', 'lint']
    test('draw ' + name, draw_python, args: ['-B', files('test_' + name + '.py')],
      env: draw_environment, depends: fbs_command, suite: 'draw', timeout: 600)
  endforeach
endif
