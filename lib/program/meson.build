library_sources += files(
  'report.c',
  'rung.c',
)
