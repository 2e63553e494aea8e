// The flags that override a scenario's keys.
import { Option, type Command } from 'commander';
import { flagName } from './options.js';

export const SCENARIO_FLAGS: Readonly<Record<string, readonly [value: string, help: string]>> = {
  stations: ['<n>', 'number of stations, from 2 to 1024 (default: 2)'],
  arrival: [
    '<p>',
    "chance of an arrival in a slot: 0.4, or one a station: 0.6,0.1; for bursts, '{poisson: 0.4}' or a law such as '{0: 0.8, 3: 0.2}'",
  ],
  service: ['<p>', 'chance that a busy server finishes a job in a slot; one, or one a station'],
  events: ['<kind>', 'independent or exclusive'],
  initial: ['<n>', "starting lengths: 3, or 0,20, or '3,{1: 0.9, 5: 0.1}'"],
  cost: ['<kind>', "linear, quadratic or '{polynomial: [0, 1, 0.5]}'"],
  horizon: ['<slots>', 'sum the cost over this many slots, in place of the long run'],
  weights: ['<list>', 'one weight a slot: 0,1'],
  discount: [
    '<factor>',
    "sum the costs, each slot's weighed by this once more than the last: 0.95",
  ],
  capacity: ['<n>', 'buffer size; one, or one a station'],
  transferCost: ['<cost>', 'cost of each job sent'],
  lossCost: ['<cost>', 'cost of each job lost'],
  traces: [
    '<logs>',
    "request logs in place of arrival, one a station: a.log,b.log, or '{file: all.csv, by: server}'; - is standard input",
  ],
  slot: ['<time>', "with logs, a slot's length: 50ms"],
  door: ['', 'with logs, let one request a slot in from an admission queue (the default)'],
};

export function addScenario(command: Command): Command {
  command
    .argument(
      '[file]',
      'a YAML or JSON scenario; without one: arrival 0.4, service 0.5, quadratic cost',
    )
    .optionsGroup('Scenario (these override the file):');
  for (const [key, [value, help]] of Object.entries(SCENARIO_FLAGS)) {
    command.option(`${flagName(key)} ${value}`.trim(), help);
    if (flagName(key) !== `--${key}`) command.addOption(new Option(`--${key} ${value}`).hideHelp());
  }
  return command.option('--no-door', "let all of a slot's requests in at once");
}
