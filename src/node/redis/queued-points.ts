// One run's points in the queue. It asks for results and states, and listens to no events, so a
// lost connection or a restart, its own or Redis's, cannot make it miss a result.
import { randomBytes } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { PointResult, Sweep } from '../sweep/sweep.js';
import { resultOf, type Outcome } from '../threads/task.js';
import type { Link } from './connection.js';
import { renewLease } from './presence.js';
import { keysOf, queuedJobOf, type Keys, type QueuedJob, type Run } from './queued-job.js';
import { storeText, textOfSweep } from './stored-sweep.js';

/** The most points that are in Redis at a time. */
const WINDOW = 256;
/** A job that failed waits this long for its run to read why. */
const KEEP = { age: 3600 };

/** A job's own return value is null, or a problem. Its result goes to `Keys.results`. */
export type PointQueue = Queue<QueuedJob, Outcome<never> | null>;

export class QueuedPoints {
  readonly keys: Keys;
  readonly #run: Run;
  readonly #stored: Buffer;
  readonly #unfinished: Set<number>;
  readonly #unqueued: number[];
  readonly #queued = new Set<number>();

  constructor(
    readonly link: Link,
    readonly queue: PointQueue,
    readonly sweep: Sweep,
    points: readonly number[],
    readonly done: (result: PointResult) => void,
  ) {
    this.#run = { experiment: sweep.fingerprint, run: randomBytes(6).toString('hex') };
    this.keys = keysOf(queue, this.#run);
    this.#stored = Buffer.from(textOfSweep(sweep));
    this.#unfinished = new Set(points);
    this.#unqueued = points.toReversed();
  }

  get left(): number {
    return this.#unfinished.size;
  }

  /** Hands over this run's results, and those that a stopped run of the same sweep left behind. */
  async collect(): Promise<void> {
    const { connection } = this.link;
    const fields = await connection.hkeys(this.keys.results);
    const runOf = (field: string): string => field.split('-')[0];
    const others = new Set<string>();
    for (const run of new Set(fields.map(runOf))) {
      const { lease } = keysOf(this.queue, { ...this.#run, run });
      if (run !== this.#run.run && (await connection.exists(lease))) others.add(run);
    }
    const taken = fields.filter((field) => !others.has(runOf(field)));
    if (taken.length === 0) return;
    const needless: number[] = [];
    for (const [at, text] of (await connection.hmget(this.keys.results, ...taken)).entries()) {
      const result: PointResult | null = JSON.parse(text ?? 'null');
      if (!result || !this.#unfinished.delete(result.point)) continue;
      this.done(result);
      if (this.#queued.delete(result.point) && runOf(taken[at]) !== this.#run.run)
        needless.push(result.point);
    }
    await Promise.all([connection.hdel(this.keys.results, ...taken), this.#remove(needless)]);
  }

  /** Queues further points, as far as there is room. */
  async fill(): Promise<void> {
    const points: number[] = [];
    while (this.#queued.size + points.length < WINDOW && this.#unqueued.length > 0) {
      const point = this.#unqueued.pop() as number;
      if (this.#unfinished.has(point)) points.push(point);
    }
    await this.#add(points);
  }

  /** Throws a point's failure, and puts back whatever Redis has lost or a worker has dropped. */
  async repair(): Promise<void> {
    await renewLease(this.link, this.keys);
    await storeText(this.link.connection, this.keys.sweep, this.#stored);
    const points = [...this.#queued];
    const states = await Promise.all(points.map((at) => this.queue.getJobState(this.#idOf(at))));
    // A worker stores a result before its job ends, so this finds that of any job seen to be gone.
    await this.collect();
    for (const [at, point] of points.entries()) {
      if (states[at] === 'completed' || states[at] === 'failed') await this.#explain(point);
    }
    const gone = ['unknown', 'completed'];
    await this.#add(
      points.filter((point, at) => gone.includes(states[at]) && this.#queued.has(point)),
    );
  }

  /** Takes out all that no worker has begun. What they finish waits for the next run. */
  async withdraw(): Promise<void> {
    await Promise.all([
      this.link.connection.del(this.keys.lease, this.keys.sweep),
      this.#remove([...this.#queued]),
    ]);
  }

  async #explain(point: number): Promise<void> {
    const job = await this.queue.getJob(this.#idOf(point));
    const failure = job?.failedReason && {
      problem: `its workers kept failing: ${job.failedReason}`,
      badInput: false,
    };
    const outcome = job?.returnvalue || failure;
    try {
      if (outcome && this.#queued.has(point)) resultOf(outcome);
    } catch (error) {
      throw this.sweep.errorAt(point, error);
    }
    await this.#remove([point]);
  }

  #idOf(point: number): string {
    return `${this.#run.experiment}-${this.#run.run}-${point}`;
  }

  async #add(points: readonly number[]): Promise<void> {
    if (points.length === 0) return;
    points.forEach((point) => this.#queued.add(point));
    await this.queue.addBulk(
      points.map((point) => ({
        name: 'point',
        data: queuedJobOf(this.#run, point),
        opts: { jobId: this.#idOf(point), removeOnComplete: KEEP, removeOnFail: KEEP },
      })),
    );
  }

  async #remove(points: readonly number[]): Promise<void> {
    await Promise.all(points.map((point) => this.queue.remove(this.#idOf(point))));
  }
}
