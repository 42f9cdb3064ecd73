library_sources += files(
  '../../lib/fun/matrix.c',
  '../../lib/fun/pointer.c',
  '../../lib/fun/span.c',
  '../../lib/fun/table_block.c',
  '../../lib/fun/table_pointer.c',
  '../../lib/machine/crc.c',
)
command_sources += files()
unit_suites += []
