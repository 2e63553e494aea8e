// Where things lie in the picture. Each station is a row, and all rows share one axis of lengths:
// the server stands at 0, and the k-th job at k.

export interface Row {
  /** The middle of the line of jobs. */
  readonly jobs: number;
  /** The foot of the belief's bars. */
  readonly foot: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** With two stations there is room for words, and jobs cross between the rows. */
  readonly isRoomy: boolean;
  /** The longest length on the axis. */
  readonly longest: number;
  /** The width of one length. */
  readonly cell: number;
  /** The size of a job, and the height of the tallest bar. */
  readonly job: number;
  /** How much wider than high a job is drawn. */
  readonly stretch: number;
  readonly bar: number;
  readonly left: number;
  readonly right: number;
  readonly rows: readonly Row[];
  /** The middle of a length. */
  x(length: number): number;
}

/** Rounds up to 6, 8, 12, 16, 24 and so on, so that the axis seldom changes. */
function roundedUp(length: number): number {
  const power = 2 ** Math.ceil(Math.log2(Math.max(length, 8)));
  return 0.75 * power >= length ? 0.75 * power : power;
}

/** The height depends on the width and the stations alone, so that nothing jumps between slots. */
export function layoutOf(width: number, stations: number, highest: number): Layout {
  const isRoomy = stations === 2;
  const isWide = width >= 560;
  const longest = roundedUp(highest + 1);
  const left = isWide ? 64 : 44;
  const right = width - (isRoomy ? 6 : 16 + Math.min(stations, 10) * (isWide ? 8 : 4));
  const cell = (right - left) / (longest + 1);
  const x = (length: number): number => left + (length + 0.5) * cell;
  const common = { width, isRoomy, longest, cell, left, right, x };

  if (isRoomy) {
    const [bar, lane, gap] = isWide ? [84, 48, 62] : [40, 32, 44];
    const foot = 32 + bar;
    const second = foot + 18 + lane + gap;
    const lastFoot = second + lane + 16 + bar;
    const rows = [
      { top: 18, foot, jobs: foot + 18 + lane / 2, bottom: foot + 18 + lane },
      { top: second, jobs: second + lane / 2, foot: lastFoot, bottom: lastFoot },
    ];
    const job = Math.max(6, Math.min(0.82 * cell, lane - 12));
    return { ...common, rows, bar, job, stretch: 1, height: lastFoot + 36 };
  }
  const pitch = Math.max(38, Math.min(84, Math.floor(420 / stations)));
  const lane = Math.min(26, Math.round(0.42 * pitch));
  const rows = Array.from({ length: stations }, (_, at) => {
    const top = 18 + at * pitch;
    const bottom = top + pitch - 4;
    return { top, foot: bottom - lane, jobs: bottom - lane / 2 + 1, bottom };
  });
  const job = Math.max(6, Math.min(0.82 * cell, lane - 3));
  const stretch = Math.max(1, Math.min(2.5, (0.8 * cell) / job));
  return { ...common, rows, bar: pitch - lane - 7, job, stretch, height: 34 + stations * pitch };
}
