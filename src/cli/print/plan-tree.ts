import { canOccur, type Plan, type Step } from '../../exact/solver/plan.js';
import { atLengths } from '../../model/prescription.js';
import { givenAction, runsText, type Runs, type Support } from '../../model/support.js';
import { ACTIONS, perStation, STATIONS, type Model, type Pair } from '../../model/types.js';
import { supportsAfter, supportsAtStart, type Supports } from '../../policies/common-knowledge.js';

const SLOTS_SHOWN = 3;
const AFTER = ['neither sent', 'only 0 sent', 'only 1 sent', 'both sent'];

function choiceText(ready: Support, send: Runs): string {
  const [sending, keeping] = [givenAction(ready, send, 1), givenAction(ready, send, 0)];
  if (!sending) return 'keeps';
  const isThreshold = !keeping || keeping.highest < sending.lowest;
  return isThreshold ? `sends from ${sending.lowest}` : `sends at ${runsText(sending.runs)}`;
}

/** A plan's first slots, with a branch for each pair of actions that can occur. */
export function planTree({ start, nodes }: Plan, model: Model): string[] {
  const slots = Math.min(SLOTS_SHOWN, model.horizon ?? 0);
  function linesAt(step: Step, known: Pair<Supports>, t: number): string[] {
    if (typeof step !== 'number') return [`follow ${step} from slot ${t}`];
    const { send, next } = nodes[step];
    const choices = STATIONS.map((at) => `station ${at} ${choiceText(known[at].ready, send[at])}`);
    const branches = [...ACTIONS.entries()].filter(
      ([, sent]) => t + 1 < slots && canOccur(known, send, sent),
    );
    const below = branches.flatMap(([code, sent], branch) => {
      const after = perStation((at) =>
        supportsAfter(model, at, known[at], atLengths(send[at]), sent),
      );
      const [first, ...rest] = linesAt(next[code], after, t + 1);
      const [fork, stem] = branch === branches.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      return [`${fork}${AFTER[code]} → ${first}`, ...rest.map((line) => stem + line)];
    });
    return [`slot ${t}: ${choices.join(', ')}`, ...below];
  }
  return linesAt(start, supportsAtStart(model), 0);
}
