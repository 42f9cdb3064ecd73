library_sources += files('../../lib/fun/axis.c')
command_sources += files()
unit_suites += []
