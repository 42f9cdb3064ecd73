library_sources += files(
  'arithmetic.c',
  'basic.c',
  'compare.c',
  'flow.c',
  'flow_rows.c',
  'ladder.c',
  'run.c',
  'spec.c',
  'table.c',
)
