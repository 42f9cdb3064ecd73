# The masters against real peers, over pseudo-terminals.
if not check.found() or not cc.has_function('posix_openpt')
  subdir_done()
endif

peers = {'two_machines': []}
libmodbus = dependency('libmodbus', required: false, include_type: 'system')
if libmodbus.found()
  peers += {'libmodbus': [libmodbus]}
endif

foreach name, peer : peers
  test(name,
    executable('test_' + name, 'test_' + name + '.c', 'pty_line.c', dependencies: [unit_dep, peer]),
    suite: 'interop', timeout: 600)
endforeach
