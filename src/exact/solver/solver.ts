export type { Solution } from './solution.js';
