library_sources += files('../../lib/fun/pack.c')
command_sources += files()
unit_suites += ['pack']
