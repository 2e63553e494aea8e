// The public entry for what needs Node: `tacit-routing/node`.

export { loadPolicy } from './policy-file.js';
export { savePolicy } from './saved-policy-writer.js';
export { loadScenario, type LoadScenarioOptions } from './scenario-file.js';
export type { LeftOut } from './logs/intake.js';
export type { LogReport } from './logs/report.js';
