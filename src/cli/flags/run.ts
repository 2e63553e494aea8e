import { collect, DECISION_TIMEOUT, type Usage } from '../options.js';
import { addPlot } from '../plot-flags.js';
import { addScenario } from '../scenario-flags.js';

export const run: Usage = {
  summary: "Print one run's records, one a slot.",
  example: '--policy signaling --slots 10 --format csv',
  addFlags: (command) =>
    addScenario(
      addPlot(
        command
          .option('--policy <name>', 'one policy, as for compare (default: signaling)', collect)
          .option('--slots <n>', 'stop after this many (default: at the horizon, or never)')
          .option('--seed <seed>', 'a number or a word (default: 1)')
          .option('--format <name>', 'ndjson or csv (default: ndjson)')
          .option('--pace <time>', 'one slot in this time, such as 100ms (default: no pause)')
          .option(...DECISION_TIMEOUT),
        'run',
      ),
    ),
};
