# What must give the same results on every processor. None of it needs Check.
if not meson.is_cross_build()
  subdir_done()
endif

root = meson.project_source_root()
test('cases', fbs_command,
  args: ['test', root / 'tests/cases', root / 'tests/bench', root / 'examples/programs'],
  suite: 'target', timeout: 600)
test('image', executable('image', 'image.c', c_args: strict_args, dependencies: fbs_dep),
  args: root / 'tests/fixtures/retentive-v1.bin', suite: 'target')
