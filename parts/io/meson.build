library_sources += files('../../lib/fun/counter.c')
command_sources += files()
unit_suites += []
