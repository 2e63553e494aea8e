// signaling+at-least:2 for two stations that start empty, from one integer that both keep.
// Run it, or give it to a command: tacit compare --policy examples/one-integer.ts,signaling
import { fileURLToPath } from 'node:url';
import { evaluate, type Rule } from 'tacit-routing';

// When a slot opens, each queue holds `level` or `level + 1` jobs.
const oneInteger: Rule<number> = {
  start: () => 0,
  sends: (level, _station, ready) => ready >= Math.max(2, level + 1),
  next(level, sent) {
    const senders = sent[0] + sent[1];
    return level === 0 ? Math.min(senders, 1) : level + senders - 1;
  },
};

export default oneInteger;

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const found = evaluate({ arrival: 0.4, service: 0.5, cost: 'quadratic', policy: oneInteger });
  if (found.cost !== null)
    console.log(`cost ${found.cost.toFixed(8)}, transfers ${found.transfers.toFixed(3)}`);
}
