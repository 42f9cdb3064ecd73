doxygen = find_program('doxygen', required: false, native: true)
if doxygen.found()
  # The pages go to doc/html in the build directory.
  run_target('doc', command: [doxygen, files('Doxyfile')],
    env: {'FBS_SOURCE': meson.project_source_root(), 'FBS_OUTPUT': meson.current_build_dir()})
endif
