library_sources += files(
  '../../lib/link/fatek.c',
  '../../lib/link/frame.c',
  '../../lib/link/modbus.c',
  '../../lib/link/rtu.c',
  '../../lib/link/settings.c',
  '../../lib/link/slave.c',
)
command_sources += files()
unit_suites += ['fatek', 'modbus']
