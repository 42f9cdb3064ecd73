library_sources += files(
  '../../lib/machine/decimal.c',
  '../../lib/program/container.c',
  '../../lib/program/cursor.c',
  '../../lib/program/decode.c',
  '../../lib/program/ldr.c',
  '../../lib/program/opcodes.c',
  '../../lib/program/pdw.c',
  '../../lib/program/printout.c',
  '../../lib/program/directive.c',
  '../../lib/program/format.c',
  '../../lib/program/lines.c',
  '../../lib/program/listing.c',
  '../../lib/program/mnemonic.c',
  '../../lib/program/operands.c',
  '../../lib/program/reader.c',
  '../../lib/program/settings.c',
  '../../lib/program/text_operand.c',
)
command_sources += files()
unit_suites += ['code_words', 'decimal', 'listing', 'printout', 'project', 'reader']
