import { once } from 'node:events';
import { interval } from 'rxjs';
import { naming } from '../../experiments/jobs.js';
import { notesOn } from '../../experiments/notes.js';
import { DEFAULT_DECISION_TIMEOUT, MAX_SLOTS } from '../../experiments/settings.js';
import { numberIn, oneOf, optional, refuse, wholeNumber } from '../../model/checks.js';
import { toModel } from '../../model/scenario.js';
import { stationsOf } from '../../model/types.js';
import { policyOf } from '../../node/job-spec.js';
import { bind, isPurePolicy } from '../../policies/bound.js';
import { csvHeader, csvLine, ndjsonLine } from '../../sinks/formats.js';
import { iterate } from '../../streams/iterate.js';
import { scenarioFrom } from '../inputs.js';
import type { Flags } from '../options.js';
import { runPlot } from '../plot.js';
import { policiesFrom } from '../policy-inputs.js';
import { tell } from '../print/terminal.js';
import { asCount, asMilliseconds, asSeed, asText, valuesOf } from '../values.js';

const CHUNK = 64 * 1024;
const DAY = 86_400_000;

export default async function run(flags: Flags, file?: string): Promise<void> {
  const own = valuesOf(flags, { slots: asCount, format: asText, pace: asMilliseconds });
  const slots = optional(own, 'slots', wholeNumber(0, MAX_SLOTS), Infinity);
  const csv = optional(own, 'format', oneOf(['ndjson', 'csv']), 'ndjson') === 'csv';
  const pace = optional(own, 'pace', numberIn(0, DAY), 0);
  const policies = await policiesFrom(flags, ['signaling']);
  if (policies.length > 1)
    refuse('policy', 'a run has one policy. For several, use tacit compare.');
  const scenario = await scenarioFrom(flags, file, policies);
  const model = toModel(scenario);
  const policy = await policyOf(policies[0], scenario);
  const records = iterate({
    ...scenario,
    policy,
    clock: pace > 0 ? interval(pace) : undefined,
    decisionTimeout: DEFAULT_DECISION_TIMEOUT,
    ...valuesOf(flags, { seed: asSeed, decisionTimeout: asMilliseconds }),
  });
  const plot = await runPlot(flags, { scenario, policy, name: policies[0].name, slots });
  const notes = [...notesOn(model), ...(isPurePolicy(policy) ? bind(policy, model).notes : [])];
  notes.forEach((note) => tell(`note: ${note}`));

  // Lines go out in chunks, and whenever the run pauses, so that a paced run is seen at once.
  let pending = csv ? csvHeader(stationsOf(model)) : '';
  let flushing: NodeJS.Immediate | undefined;
  const flush = (): void => {
    clearImmediate(flushing);
    process.stdout.write(pending);
    [pending, flushing] = ['', undefined];
  };
  try {
    for await (const record of slots > 0 ? records : []) {
      plot?.add(record);
      pending += csv ? csvLine(record) : ndjsonLine(record);
      if (record.t + 1 === slots) break;
      if (pending.length >= CHUNK) flush();
      else flushing ??= setImmediate(flush);
      if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
    }
  } catch (error) {
    throw naming(policies[0].name, error);
  } finally {
    flush();
  }
  await plot?.draw();
}
