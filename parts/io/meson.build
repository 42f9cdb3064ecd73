library_sources += files(
  '../../lib/fun/counter.c',
  '../../lib/fun/counter_feed.c',
)
command_sources += files()
unit_suites += []
