library_sources += files(
  'access.c',
  'calendar.c',
  'config.c',
  'cycle.c',
  'factory.c',
  'interrupt.c',
  'map.c',
  'name.c',
  'resolve.c',
  'start.c',
  'status.c',
  'text.c',
)
