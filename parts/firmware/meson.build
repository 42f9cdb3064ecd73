library_sources += files(
  '../../lib/fun/pack.c',
  '../../lib/machine/retain.c',
  '../../lib/machine/retain_memory.c',
)
command_sources += files()
unit_suites += ['pack', 'retain', 'storage']
