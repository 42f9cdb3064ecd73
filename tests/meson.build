check = dependency('check', required: get_option('tests'))
if check.found()
  subdir('unit')
endif

subdir('command')
subdir('draw')
subdir('serve')
subdir('interop')
subdir('targets')
subdir('bench')
subdir('fuzz')
