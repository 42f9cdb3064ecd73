library_sources += files()
command_sources += files()
unit_suites += []
