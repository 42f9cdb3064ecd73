foreach name : [
  'address', 'client', 'controller', 'journal', 'line', 'network', 'pace', 'saver', 'serial',
  'serve', 'server', 'store', 'system', 'uart', 'wall_clock',
]
  command_sources += files('../../examples/fbs/serve' / name + '.c')
endforeach
