library_sources += files(
  'control.c',
  'ops.c',
  'scan.c',
)
