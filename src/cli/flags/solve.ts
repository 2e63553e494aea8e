import type { Usage } from '../options.js';
import { addScenario } from '../scenario-flags.js';

export const solve: Usage = {
  summary: 'Find the best policy for a horizon.',
  example: '--arrival 0.1 --initial 0,4 --horizon 6 --out best.json',
  addFlags: (command) =>
    addScenario(
      command
        .option('--seconds <n>', 'time to search for (default: 10)')
        .option(
          '--all-rules',
          'search every split of the lengths into send and keep, not only thresholds',
        )
        .option('--megabytes <n>', 'memory that the search may hold (default: 600)')
        .option('--out <file>', 'save the policy as JSON, for --policy')
        .option('--json', 'print JSON'),
    ),
};
