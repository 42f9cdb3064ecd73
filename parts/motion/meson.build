library_sources += files('../../lib/fun/axis.c', '../../lib/program/positioning.c')
command_sources += files()
unit_suites += ['positioning']
