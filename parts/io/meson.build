library_sources += files(
  '../../lib/fun/counter.c',
  '../../lib/fun/counter_feed.c',
  '../../lib/fun/display.c',
  '../../lib/fun/io.c',
  '../../lib/fun/panel.c',
  '../../lib/fun/pid.c',
  '../../lib/fun/pulse.c',
  '../../lib/fun/speed.c',
  '../../lib/fun/temperature.c',
  '../../lib/fun/timing.c',
)
command_sources += files()
unit_suites += ['calendar', 'counter', 'io', 'panel', 'pid', 'pulse', 'temperature', 'timing']
