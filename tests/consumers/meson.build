project('consumer', 'c')

executable('consumer', 'main.c', dependencies: dependency('fbs', version: '>= 1.0'))
