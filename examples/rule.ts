// A policy as a rule, checked and costed exactly: never hand a job straight back.
// Run it, or give it to a command: tacit compare --policy examples/rule.ts,signaling
import { fileURLToPath } from 'node:url';
import { checkRule, evaluate, lowerBound, type Bit, type Pair, type Rule } from 'tacit-routing';

const polite: Rule<Pair<Bit>> = {
  start: () => [0, 0], // the state is the last pair of actions
  sends: (last, station, ready) => ready >= 2 && last[1 - station] === 0,
  next: (_last, sent) => sent,
  key: (last) => last.join(),
};

export default polite;

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const scenario = { arrival: 0.4, service: 0.5, cost: 'quadratic' } as const;
  console.log('problems:', checkRule(polite, scenario).length);
  console.log('cost:', evaluate({ ...scenario, policy: polite }).cost?.toFixed(6));
  console.log('lower bound:', lowerBound(scenario).cost?.toFixed(6));
}
