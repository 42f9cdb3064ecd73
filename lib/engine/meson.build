library_sources += files(
  'control.c',
  'function.c',
  'ops.c',
  'scan.c',
)
