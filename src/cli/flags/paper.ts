import type { Usage } from '../options.js';

export const paper: Usage = {
  summary: "Recompute the results of Ouyang and Teneketzis's paper.",
  example: '--json',
  addFlags: (command) => command.option('--json', 'print JSON'),
};
