// All of the library's work is done in workers, so that no set-up can freeze the page.
import type { Setup } from '../setup/setup.js';
import type { History } from '../slot.js';
import { costsOf, type Costs } from './costs.js';
import { csvOf } from './csv.js';
import { Run } from './run.js';
import { solved, type Solved } from './solved.js';

/** What each job answers. A worker serves one set-up. */
export interface Answers {
  /** Once for each request, with `slot` or one on the way to it. */
  run: History;
  costs: Costs;
  solve: Solved;
  csv: Blob;
}

export interface Request {
  readonly job: keyof Answers;
  readonly setup: Setup;
  readonly slot: number;
}

export type Reply<Answer> = { answer: Answer } | { failure: string } | { done: true };

/** The milliseconds after which a run says how far it has come. */
const TURN = 50;

let run: Run | undefined;

async function* answersTo({ job, setup, slot }: Request): AsyncGenerator<Answers[keyof Answers]> {
  const end = performance.now() + TURN;
  if (job === 'run') yield (run ??= new Run(setup)).towards(slot, () => performance.now() > end);
  if (job === 'costs') yield* costsOf(setup);
  if (job === 'solve') yield solved(setup.scenario);
  if (job === 'csv') yield csvOf(setup, slot + 1);
}

addEventListener('message', async ({ data: request }: MessageEvent<Request>) => {
  const reply = (message: Reply<unknown>): void => postMessage(message);
  try {
    for await (const answer of answersTo(request)) reply({ answer });
    if (request.job !== 'run') reply({ done: true });
  } catch (error) {
    reply({ failure: (error as Error).message });
  }
});
