library_sources += files(
  '../../lib/fun/axis.c',
  '../../lib/fun/axis_drive.c',
  '../../lib/fun/axis_homing.c',
  '../../lib/fun/axis_parameters.c',
  '../../lib/fun/handwheel.c',
  '../../lib/fun/motion.c',
  '../../lib/fun/ramp.c',
  '../../lib/fun/servo.c',
  '../../lib/program/positioning.c',
)
command_sources += files()
unit_suites += ['positioning', 'motion', 'servo', 'homing', 'interpolation', 'handwheel']
