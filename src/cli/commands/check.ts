import { checkRule } from '../../exact/check-rule.js';
import { refuse } from '../../model/checks.js';
import { policyOf } from '../../node/job-spec.js';
import { isPurePolicy } from '../../policies/bound.js';
import { scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { policiesFrom } from '../policy-inputs.js';
import { print, wrapped } from '../print/terminal.js';

export default async function check(flags: Flags, file?: string): Promise<void> {
  const policies = await policiesFrom(flags);
  const scenario = await scenarioFrom(flags, file, policies);
  for (const ref of policies) {
    const rule = await policyOf(ref, scenario);
    if (!isPurePolicy(rule)) {
      refuse(
        'policy',
        `${ref.name} is not a rule, nor one rule for each station. Every run checks a controller as it goes: use tacit run.`,
      );
    }
    const problems = checkRule(rule, scenario);
    const lines = problems.map(({ slot, message }) => `${ref.name}, slot ${slot}: ${message}`);
    if (problems.length > 0) process.exitCode = 1;
    else lines.push(`${ref.name}: trial runs found no problem.`);
    print(lines.flatMap((line) => wrapped(line)));
  }
}
