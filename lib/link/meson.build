library_sources += files(
  'fatek.c',
  'frame.c',
  'modbus.c',
  'packet.c',
  'port.c',
  'rtu.c',
  'settings.c',
  'slave.c',
  'transfer.c',
)
