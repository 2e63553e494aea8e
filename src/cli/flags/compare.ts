import { addSettings, type Usage } from '../options.js';
import { addPlot } from '../plot-flags.js';
import { addScenario } from '../scenario-flags.js';

export const compare: Usage = {
  summary: 'Cost several policies: exactly where possible, else by simulation.',
  example: '--arrival 0.6,0.1 --policy signaling,threshold:3 --waits',
  addFlags(command) {
    addSettings(command)
      .option('--per-station', "add each station's utilization, mean length and losses")
      .option('--json', 'print JSON');
    return addScenario(addPlot(command, 'compare'));
  },
};
