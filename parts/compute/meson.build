library_sources += files(
  '../../lib/machine/crc.c',
)
command_sources += files()
unit_suites += []
