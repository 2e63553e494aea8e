import { Command } from 'commander';
import { expect, test } from 'vitest';
import { scenarioFrom } from '../../src/cli/inputs.js';
import { scenarioLine } from '../../src/cli/print/scenario-line.js';
import { addScenario } from '../../src/cli/scenario-flags.js';

function scenarioOf(...args) {
  const command = addScenario(new Command().exitOverride()).parse(args, { from: 'user' });
  return scenarioFrom(command.opts(), command.args[0]);
}

test.each([
  [[], 'Arrival 0.4, service 0.5, quadratic cost. Costs are long-run means a slot.'],
  [['--arrival', '0.6,0.1'], 'Arrival 0.6 and 0.1, service 0.5,'],
  [['--stations', '1,024'], '1,024 stations, arrival 0.4, service 0.5,'],
  [['--stations', '3', '--service', '0.5,0.6,70%'], 'service [0.5, 0.6, 0.7],'],
  [['--stations', '9', '--initial', '1,2,3,4,5,6,7,8,9'], 'start [1, 2, 3, …, 9],'],
  [['--arrival', '{poisson:0.4}'], 'Arrival Poisson 0.4,'],
  [['--arrival', 'poisson:0.4,0.2'], 'Arrival Poisson 0.4 and 0.2,'],
  [['--arrival', '{0:0.8,3:0.2}'], 'Arrival {0: 0.8, 3: 0.2},'],
  [['--arrival', '{0:0.6,1:0.1,2:0.1,3:0.1,4:0.1}'], 'Arrival 1 in bursts of up to 4,'],
  [['--discount', '0,95'], 'Costs are totals, discounted by 0.95 a slot.'],
  [['--discount', '0.9', '--horizon', '5'], 'totals over 5 slots, discounted by 0.9 a slot.'],
])('the flags %j are said back', async (args, text) =>
  expect(scenarioLine(await scenarioOf(...args))).toContain(text),
);

test.each([
  [['--cost', ''], /cost: has no value/],
  [['--horizon', ' '], /horizon: has no value/],
  [['--capacity', '3,'], /capacity: "3," ends in a comma/],
  [['--capacity', ',3'], /capacity: ",3" cannot be read/],
  [['--stations', '3', '--arrival', '0.1,0.2'], /has 2 values, but there are 3 stations/],
  [['--no-door'], /door: has a meaning only with logs/],
])('the flags %j are refused', (args, message) =>
  expect(scenarioOf(...args)).rejects.toThrow(message),
);
