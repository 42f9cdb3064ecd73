command_sources += files(
  'address.c', 'client.c', 'controller.c', 'journal.c', 'line.c', 'network.c', 'pace.c', 'saver.c',
  'serial.c', 'serve.c', 'server.c', 'store.c', 'system.c', 'uart.c', 'wall_clock.c',
)
