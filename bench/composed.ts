// Modified and private rules against signaling, all on the batch engine's table.
import { Rounds, type Options } from './measure.js';
import { checkedBatch } from './simulation.js';

const POLICIES = [
  'signaling+at-least:2',
  'threshold:2+cooldown:2',
  'hysteresis:4:1',
  'threshold:2+chance:0.5',
];

export default function composed(options: Options): void {
  console.log('Composed rules in the batch engine');
  const rounds = new Rounds(options, () =>
    ['signaling', ...POLICIES].map((policy) => checkedBatch(policy, 1.5e9 * options.size)),
  );
  POLICIES.forEach((policy, i) =>
    rounds.figure(
      `\`${policy}\` against \`signaling\``,
      ([signaling, ...others]) => others[i].speed / signaling.speed,
    ),
  );
}
