library_sources += files(
  '../../lib/fun/bits.c',
  '../../lib/fun/characters.c',
  '../../lib/fun/convert.c',
  '../../lib/fun/float.c',
  '../../lib/fun/math.c',
  '../../lib/fun/matrix.c',
  '../../lib/fun/pointer.c',
  '../../lib/fun/scale.c',
  '../../lib/fun/shift.c',
  '../../lib/fun/span.c',
  '../../lib/fun/table_block.c',
  '../../lib/fun/table_pointer.c',
  '../../lib/machine/crc.c',
)
command_sources += files()
unit_suites += ['bits', 'convert', 'float', 'math', 'matrix', 'properties', 'rows', 'table']
