library_sources += files(
  '../../lib/fun/master.c',
  '../../lib/fun/master_rows.c',
  '../../lib/fun/printer.c',
  '../../lib/link/fatek.c',
  '../../lib/link/frame.c',
  '../../lib/link/modbus.c',
  '../../lib/link/packet.c',
  '../../lib/link/port.c',
  '../../lib/link/rtu.c',
  '../../lib/link/settings.c',
  '../../lib/link/slave.c',
  '../../lib/link/transfer.c',
)
command_sources += files()
unit_suites += ['fatek', 'modbus', 'master', 'message', 'printer']
