import type { Usage } from '../options.js';
import { addPlot } from '../plot-flags.js';
import { addScenario } from '../scenario-flags.js';

export const solve: Usage = {
  summary: 'Find the best policy, for the long run or a horizon.',
  example: '--arrival 0.3 --transfer-cost 0.5 --max-nodes 4 --out best.json',
  addFlags: (command) =>
    addScenario(
      addPlot(
        command
          .option('--seconds <n>', 'time to search for (default: 10)')
          .option(
            '--all-rules',
            'with a horizon: search every split of the lengths into send and keep, not only thresholds',
          )
          .option('--max-nodes <n>', 'without a horizon: the most nodes that the policy may have')
          .option('--megabytes <n>', 'memory that the search may hold (default: 600)')
          .option('--out <file>', 'save the policy as JSON, for --policy')
          .option('--json', 'print JSON'),
        'solve',
      ),
    ),
};
