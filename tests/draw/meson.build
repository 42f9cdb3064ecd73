draw_python = find_program('python3', required: get_option('tests'))
if draw_python.found() and not meson.is_cross_build()
  foreach name : ['pictures', 'truth', 'lint']
    test('draw ' + name, draw_python, args: ['-B', files('test_' + name + '.py')],
      env: {'FBS': fbs_command.full_path()}, depends: fbs_command, suite: 'draw', timeout: 600)
  endforeach
endif
