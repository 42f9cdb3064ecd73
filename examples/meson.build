build_examples = get_option('examples').disable_auto_if(not is_hosted_top).allowed()

subdir('fbs')
