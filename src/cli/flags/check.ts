import { collect, type Usage } from '../options.js';
import { addScenario } from '../scenario-flags.js';

export const check: Usage = {
  summary: 'Look for mistakes in a rule.',
  example: '--policy signaling --initial 0,8',
  addFlags: (command) =>
    addScenario(
      command.requiredOption(
        '--policy <a,b>',
        'the rules to check, usually .ts or .js modules',
        collect,
      ),
    ),
};
