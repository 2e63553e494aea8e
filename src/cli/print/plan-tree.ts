import { canOccur, type Fallback, type Plan, type Step } from '../../exact/solver/plan.js';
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

/** A slot of a plan, with a branch for each pair of actions that can occur. */
export interface PlanBranch {
  readonly t: number;
  /** What each station does, or the one rule that both follow. */
  readonly choices: readonly string[];
  readonly follows?: Fallback;
  readonly below: readonly { readonly actions: number; readonly branch: PlanBranch }[];
}

export function firstSlots({ start, nodes }: Plan, model: Model): PlanBranch {
  const slots = Math.min(SLOTS_SHOWN, model.horizon ?? 0);
  function branchAt(step: Step, known: Pair<Supports>, t: number): PlanBranch {
    if (typeof step !== 'number')
      return { t, choices: [`follow ${step}`], follows: step, below: [] };
    const { send, next } = nodes[step];
    const choices = STATIONS.map((at) => `station ${at} ${choiceText(known[at].ready, send[at])}`);
    const below = [...ACTIONS.entries()]
      .filter(([, sent]) => t + 1 < slots && canOccur(known, send, sent))
      .map(([actions, sent]) => {
        const after = perStation((at) =>
          supportsAfter(model, at, known[at], atLengths(send[at]), sent),
        );
        return { actions, branch: branchAt(next[actions], after, t + 1) };
      });
    return { t, choices, below };
  }
  return branchAt(start, supportsAtStart(model), 0);
}

function linesOf({ t, choices, follows, below }: PlanBranch): string[] {
  if (follows) return [`follow ${follows} from slot ${t}`];
  const lines = below.flatMap(({ actions, branch }, at) => {
    const [first, ...rest] = linesOf(branch);
    const [fork, stem] = at === below.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    return [`${fork}${AFTER[actions]} → ${first}`, ...rest.map((line) => stem + line)];
  });
  return [`slot ${t}: ${choices.join(', ')}`, ...lines];
}

export function planTree(plan: Plan, model: Model): string[] {
  return linesOf(firstSlots(plan, model));
}
