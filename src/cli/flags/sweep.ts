import { addSettings, collect, QUEUE, type Usage } from '../options.js';
import { addPlot } from '../plot-flags.js';
import { addScenario } from '../scenario-flags.js';

export const sweep: Usage = {
  summary: 'Compare policies at each point of a grid.',
  example: '--vary arrival=0.05:0.45:0.05 --out load.csv',
  addFlags: (command) =>
    addScenario(
      addSettings(
        addPlot(
          command
            .option(
              '--vary <key=values>',
              'arrival=0.1:0.4:0.05 (from, to, step), service[1]=0.3,0.5, or k=1:6:1 for --policy threshold:k; repeat it for a grid',
              collect,
            )
            .option(
              '--out <file>',
              'a .csv or .ndjson file; the same command resumes it (default: standard output)',
            )
            .option('--format <name>', 'csv or ndjson (default: by the name of the file, else csv)')
            .option('--redis <url>', 'run the points on the workers of this Redis')
            .option(...QUEUE),
          'sweep',
        ),
      ),
    ),
};
