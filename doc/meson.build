doxygen = find_program('doxygen', required: false, native: true)
if doxygen.found()
  # The pages go to doc/html in the build directory.
  run_target('doc', command: [doxygen, files('Doxyfile')],
    env: {'FBS_SOURCE': meson.project_source_root(), 'FBS_OUTPUT': meson.current_build_dir()})
endif

# To bring instructions.md up to date, build doc/instructions.md and copy it here.
diff = find_program('diff', required: false, native: true)
if get_option('tests').allowed() and is_posix and diff.found() and not meson.is_cross_build()
  page = custom_target(output: 'instructions.md', capture: true,
    command: [
      executable('instructions', 'instructions.c', dependencies: fbs_dep, c_args: strict_args),
      meson.project_source_root() / 'include/fbs/fun',
    ],
  )
  test('instruction reference', diff, args: ['-u', files('instructions.md'), page], suite: 'doc')
endif
