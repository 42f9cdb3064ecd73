script = meson.current_source_dir() / 'mps2.ld'

firmware = executable('firmware.elf', 'board.c', 'main.c', 'plc.c', 'startup.c',
  c_args: strict_args,
  dependencies: fbs_dep,
  link_args: ['-nostartfiles', '-T', script, '-Wl,--gc-sections'],
  link_depends: script,
)
test('firmware', firmware, suite: 'target', timeout: 120)
