import type { Comparison } from '../../experiments/compare.js';
import { SETTING_KEYS } from '../../experiments/settings.js';
import {
  coordinatesOf,
  describePoint,
  scenarioAt,
  sizeOf,
  type Axis,
} from '../../experiments/sweep/grid.js';
import { resultColumns, resultRows, type Row } from '../../experiments/sweep/rows.js';
import { InputError, messageOf } from '../../model/errors.js';
import { experimentFrom, type JobSpec } from '../job-spec.js';
import { digestOf } from '../digest.js';

export const SWEEP_VERSION = 1;
const SWEEP_FORMAT = `tacit-sweep/${SWEEP_VERSION}`;

/** The class of a plot's root element, by which Tacit knows a plot of its own. */
export const PLOT_CLASS = 'tacit-sweep';

/** Computes the given points, here or elsewhere, and hands over each as it finishes. */
export type PointRunner = (
  sweep: Sweep,
  points: readonly number[],
  done: (point: number, comparison: Comparison) => void,
) => Promise<void>;

/** A comparison at each point of a grid. */
export class Sweep {
  readonly size: number;
  /** Equal for sweeps that give the same rows, whatever engine, threads or machines run them. */
  readonly fingerprint: string;
  readonly columns: readonly string[];
  readonly #waits: boolean;

  constructor(
    readonly base: JobSpec,
    readonly axes: readonly Axis[],
  ) {
    const { scenario, settings, policies } = base;
    this.size = sizeOf(axes);
    this.#waits = settings.waits ?? scenario.requests !== undefined;
    const digest = digestOf({
      scenario,
      axes: axes.map(({ name, values }) => [name, values]),
      policies: policies.map(({ name, file }) => [name, file?.digest]),
      settings: { ...settings, engine: undefined, decisionTimeout: undefined },
    });
    // The letter keeps a spreadsheet from reading it as a number.
    this.fingerprint = `x${digest.slice(0, 15)}`;
    const names = axes.map(({ name }) => name);
    this.columns = ['point', ...names, ...resultColumns(this.#waits), 'format', 'experiment'];
  }

  specAt(point: number): JobSpec {
    return { ...this.base, scenario: scenarioAt(this.base.scenario, this.axes, point) };
  }

  /** Says at which point something went wrong. */
  errorAt(point: number, error: unknown): Error {
    const message = `at ${describePoint(this.axes, point)}: ${messageOf(error)}`;
    return error instanceof InputError ? new InputError(message) : new Error(message);
  }

  /** Refuses a grid with a point that is no scenario, before any work is done. */
  async check(): Promise<void> {
    for (let point = 0; point < this.size; point++) {
      const spec = this.specAt(point);
      await experimentFrom(spec).catch((error: unknown) => {
        const aboutFlag =
          error instanceof InputError && ['policy', ...SETTING_KEYS].includes(error.key ?? '');
        throw aboutFlag ? error : this.errorAt(point, error);
      });
    }
  }

  rowsAt(point: number, comparison: Comparison): Row[] {
    const place = coordinatesOf(this.axes, point).map((value, at) => [this.axes[at].name, value]);
    return resultRows(comparison, this.#waits).map((row) => ({
      point,
      ...Object.fromEntries(place),
      ...row,
      format: SWEEP_FORMAT,
      experiment: this.fingerprint,
    }));
  }
}
