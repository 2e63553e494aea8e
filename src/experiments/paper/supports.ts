// The claims on the highest and lowest possible lengths, checked on all small supports.
import { count } from '../../model/errors.js';
import { byThreshold } from '../../model/prescription.js';
import { toModel } from '../../model/scenario.js';
import { gapOf, type Support } from '../../model/support.js';
import { ACTIONS, STATIONS, type Bit, type Pair } from '../../model/types.js';
import { supportGiven, type Supports } from '../../policies/common-knowledge.js';
import type { Rule } from '../../policies/rule.js';
import type { ThresholdState } from '../../policies/threshold-rule.js';
import { BUSY, type Claim } from './claim.js';

/** Every support within the lengths 0 to 5 is tried, beside every other. */
const LENGTHS = [0, 1, 2, 3, 4, 5];

interface Step {
  readonly before: Pair<Support>;
  readonly sent: Pair<Bit>;
  readonly after: Pair<Support>;
}

function* smallSteps(policy: Rule): Generator<Step> {
  const priors = Array.from({ length: 2 ** LENGTHS.length - 1 }, (_, i) => {
    const lengths = LENGTHS.filter((length) => ((i + 1) >> length) & 1);
    return Object.fromEntries(lengths.map((length) => [length, 1 / lengths.length]));
  });
  const queues = ([first, second]: Pair<Supports>): Pair<Support> => [first.queue, second.queue];
  for (const first of priors) {
    for (const second of priors) {
      const model = toModel({ ...BUSY, initial: [first, second] });
      const state = policy.start(model) as ThresholdState;
      for (const sent of ACTIONS) {
        const canOccur = STATIONS.every((at) =>
          supportGiven(state.known[at].ready, byThreshold(state.thresholds[at]), sent[at]),
        );
        if (!canOccur) continue;
        const next = policy.next(state, sent, model) as ThresholdState;
        yield { before: queues(state.known), sent, after: queues(next.known) };
      }
    }
  }
}

/** The next lowest and highest lengths, as Lemma 1 gives them. */
function predicted({ before, sent }: Step): Pair<number> {
  const highs = before.map(({ highest }) => highest + 1);
  const lows = before.map(({ lowest }) => Math.max(lowest - 1, 0));
  const [high, low] = [Math.max(...highs), Math.min(...lows)];
  const threshold = Math.ceil((high + low) / 2);
  if (sent[0] === sent[1]) return sent[0] ? [threshold, high] : [low, threshold - 1];
  const sender = sent[0] ? 0 : 1;
  return [Math.min(lows[1 - sender] + 1, threshold - 1), Math.max(highs[sender] - 1, threshold)];
}

export const recursion: Claim = {
  id: 'recursion',
  claim: 'The highest and lowest possible lengths follow a recursion.',
  where: 'Lemma 1',
  published: 'equality',
  erratum: 'Equality needs supports without holes. With holes the recursion only bounds.',
  check({ policy }) {
    let [steps, wrong, loose] = [0, 0, 0];
    for (const step of smallSteps(policy)) {
      const [low, high] = predicted(step);
      const lowest = Math.min(step.after[0].lowest, step.after[1].lowest);
      const highest = Math.max(step.after[0].highest, step.after[1].highest);
      steps++;
      if (lowest === low && highest === high) continue;
      const holes = step.before.some(({ runs }) => runs.length > 1);
      if (holes && lowest >= low && highest <= high) loose++;
      else wrong++;
    }
    return {
      computed: `${count(wrong)} of ${count(steps)} steps break it; ${count(loose)} with holes are only bounded`,
      holds: wrong === 0,
    };
  },
};

export const shrinkingGap: Claim = {
  id: 'gap',
  claim: 'The gap halves when nobody sends, and once at most 1 stays so.',
  where: 'Corollary 1',
  published: 'the gap never grows',
  erratum: 'A gap of 0 can become 1. The next gap is at most max(gap, 1).',
  check({ policy }) {
    let [steps, wrong, fromZero] = [0, 0, 0];
    for (const { before, sent, after } of smallSteps(policy)) {
      const [gap, next] = [gapOf(before), gapOf(after)];
      steps++;
      if (next > (sent[0] || sent[1] ? Math.max(gap, 1) : Math.ceil(gap / 2))) wrong++;
      else if (next > gap) fromZero++;
    }
    return {
      computed: `${count(wrong)} of ${count(steps)} steps break it; ${count(fromZero)} go from 0 to 1`,
      holds: wrong === 0,
    };
  },
};
