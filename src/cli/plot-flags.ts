// The flags of a plot, for every command that draws one.
import type { Command } from 'commander';

const FIGURES = 'cost, transfers, losses, waits (the mean), p50, p90, p95 or p99';

/** What each command draws, and which of the choices it offers. */
const PLOTS = {
  compare: {
    shows: 'cost against transfers',
    x: 'the figure along the plot, as for --plot-y (default: transfers)',
    y: `the figure to draw: ${FIGURES} (default: cost)`,
    scale: true,
  },
  run: { shows: 'the lengths over time, inside their common ranges' },
  solve: { shows: "the policy's graph, or its first slots" },
  sweep: {
    shows: 'cost against the first key (default: an .svg beside --out)',
    x: 'the varied key along the plot (default: the first)',
    y: `the figure to draw: ${FIGURES} (default: cost)`,
    scale: true,
  },
} as const;

export function addPlot(command: Command, name: keyof typeof PLOTS): Command {
  const plot: { shows: string; x?: string; y?: string; scale?: boolean } = PLOTS[name];
  command.option('--plot <file>', `an .svg or .png of ${plot.shows}`);
  if (name === 'sweep') command.option('--no-plot', 'make no plot');
  if (plot.y) command.option('--plot-y <figure>', plot.y);
  if (plot.x) command.option(`--plot-x <${name === 'sweep' ? 'key' : 'figure'}>`, plot.x);
  if (plot.scale)
    command.option('--plot-scale <name>', 'linear or log, for --plot-y (default: by the data)');
  return command
    .option('--plot-size <size>', 'such as 800x500 (pixels), 12x8cm or 5x3.5in')
    .option('--no-plot-caption', 'leave the caption out, for a page that has its own')
    .option('--force', "let the plot replace a file that is not Tacit's own plot");
}
