draw_sources = files(
  'draw.c', 'ladder.c', 'layout.c', 'picture.c', 'plan.c', 'prose.c', 'svg.c', 'symbol.c',
  'terminal.c', 'wiring.c',
)
