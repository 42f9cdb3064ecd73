build_examples = get_option('examples').disable_auto_if(not is_hosted_top).allowed()

# Each exits with 0 if it saw what it shows, so the tests run them.
example_programs = {}
if build_examples
  foreach name : ['add', 'custom_runtime', 'gateway', 'whole_plc']
    example_programs += {
      name: executable(name, name + '.c', c_args: strict_args, dependencies: fbs_dep),
    }
  endforeach

  example_check = dependency('check', required: false)
  if example_check.found()
    example_programs += {
      'unit_test': executable('unit_test', 'unit_test.c', dependencies: [fbs_dep, example_check]),
    }
  endif
endif

subdir('fbs')
