foreach name : [
  'draw/draw', 'draw/ladder', 'draw/layout', 'draw/picture', 'draw/plan', 'draw/prose', 'draw/svg',
  'draw/symbol', 'draw/terminal', 'draw/wiring', 'lint', 'lint_calls', 'lint_rung',
]
  command_sources += files('../../examples/fbs' / name + '.c')
endforeach
