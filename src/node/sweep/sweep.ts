import type { Comparison } from '../../experiments/compare.js';
import { defaultPolicies } from '../../experiments/default-policies.js';
import { SETTING_KEYS, settingsInDigest } from '../../experiments/settings.js';
import {
  coordinatesOf,
  describePoint,
  scenarioAt,
  sizeOf,
  type Axis,
} from '../../experiments/sweep/grid.js';
import { suffixAt } from '../../experiments/sweep/parameters.js';
import { resultColumns, resultRows, type Extras, type Row } from '../../experiments/sweep/rows.js';
import { isPlainObject, refuse } from '../../model/checks.js';
import { InputError, messageOf, show } from '../../model/errors.js';
import { toModel } from '../../model/scenario.js';
import { digestOf } from '../digest.js';
import { experimentFrom, suffixOf, type JobSpec, type PolicyRef } from '../job-spec.js';
import { openPolicyFile } from '../policy-file.js';

export const SWEEP_VERSION = 1;

export interface PointResult {
  readonly point: number;
  readonly rows: readonly Row[];
  readonly notes: readonly string[];
}

/** Computes the given points, here or elsewhere, and hands over each as it finishes. */
export type PointRunner = (
  sweep: Sweep,
  points: readonly number[],
  done: (result: PointResult) => void,
) => Promise<void>;

/** A comparison at each point of a grid. */
export class Sweep {
  readonly format = `tacit-sweep/${SWEEP_VERSION}`;
  readonly size: number;
  /** Equal for sweeps that give the same rows, whatever engine, threads or machines run them. */
  readonly fingerprint: string;
  readonly columns: readonly string[];
  readonly #extras: Extras;
  /** The default policies, where they are the same at every point. */
  readonly #defaults: readonly string[] | null;

  /**
   * @param base With no policies, each point has its default ones.
   * @param fingerprint For a worker's copy, that of the original.
   */
  constructor(
    readonly base: JobSpec,
    readonly axes: readonly Axis[],
    fingerprint?: string,
  ) {
    const { scenario, settings, policies } = base;
    const names = axes.map(({ name }) => name);
    this.size = sizeOf(axes);
    this.#extras = {
      waits: settings.waits ?? scenario.requests !== undefined,
      perStation: scenario.stations !== undefined || names.includes('stations'),
    };
    const hasLaws =
      [scenario.arrival].flat().some(isPlainObject) ||
      scenario.door === false ||
      names.some((name) => name.endsWith('.poisson'));
    this.#defaults = this.#extras.perStation || hasLaws ? null : defaultPolicies(toModel(scenario));
    const digest = digestOf({
      scenario,
      axes: axes.map(({ name, values }) => [name, values]),
      policies:
        policies.length === 0 && !this.#defaults
          ? 'default'
          : this.policiesAt(0).map(({ name, file }) => [name, file?.digest]),
      settings: settingsInDigest(settings),
    });
    // The letter keeps a spreadsheet from reading it as a number.
    this.fingerprint = fingerprint ?? `x${digest.slice(0, 15)}`;
    this.columns = ['point', ...names, ...resultColumns(this.#extras), 'format', 'experiment'];
    const taken = names.find((name) => this.columns.indexOf(name) < this.columns.lastIndexOf(name));
    if (taken) refuse('vary', `${show(taken)} is a column of the results. Choose another word.`);
  }

  /** A policy keeps its name at every point, with any words in it, so that its rows form a series. */
  policiesAt(point: number): PolicyRef[] {
    const { scenario, policies } = this.base;
    if (policies.length > 0)
      return policies.map((ref) => ({ ...ref, suffix: suffixAt(suffixOf(ref), this.axes, point) }));
    const names =
      this.#defaults ?? defaultPolicies(toModel(scenarioAt(scenario, this.axes, point)));
    return names.map((name) => ({ name }));
  }

  specAt(point: number): JobSpec {
    return {
      scenario: scenarioAt(this.base.scenario, this.axes, point),
      settings: this.base.settings,
      policies: this.policiesAt(point),
    };
  }

  /** Says at which point something went wrong. */
  errorAt(point: number, error: unknown): Error {
    const message = `at ${describePoint(this.axes, point)}: ${messageOf(error)}`;
    return error instanceof InputError ? new InputError(message) : new Error(message);
  }

  /** Refuses a grid with a point that is no scenario, before any work is done. */
  async check(): Promise<void> {
    for (const { file } of this.base.policies) if (file) await openPolicyFile(file.path);
    for (let point = 0; point < this.size; point++) {
      try {
        await experimentFrom(this.specAt(point));
      } catch (error) {
        const key = (error instanceof InputError && error.key) || '';
        const aboutFlag = point === 0 && ['policy', 'vary', ...SETTING_KEYS].includes(key);
        throw aboutFlag ? error : this.errorAt(point, error);
      }
    }
  }

  resultAt(point: number, comparison: Comparison<number>): PointResult {
    const place = coordinatesOf(this.axes, point).map((value, at) => [this.axes[at].name, value]);
    const { stations = 2 } = scenarioAt(this.base.scenario, this.axes, point);
    const rows = resultRows(comparison, this.#extras, stations).map((row) => ({
      point,
      ...Object.fromEntries(place),
      ...row,
      format: this.format,
      experiment: this.fingerprint,
    }));
    return { point, rows, notes: comparison.notes };
  }
}
