import { collect, QUEUE, type Usage } from '../options.js';

export const worker: Usage = {
  summary: "Compute the points of other machines' sweeps.",
  example: '--redis redis://127.0.0.1:6379',
  addFlags: (command) =>
    command
      .requiredOption('--redis <url>', 'the Redis that the sweeps use')
      .option('--policy <a,b>', 'the policy files that it may run', collect)
      .option('--threads <n>', 'points at a time (default: one a core)')
      .option(...QUEUE),
};
