// Figures are printed as they come, and again at the end as the table of performance.md.

const rows: string[][] = [];

function add(...cells: [label: string, figure: string, range: string, goal: string]): void {
  const [label, value, range, goal] = cells;
  rows.push(cells);
  console.log(`  ${label}: ${value}${range && ` (${range})`}${goal && `; goal ${goal}`}`);
}

/** A result that was measured once. */
export function report(label: string, figures: string): void {
  add(label, figures, '', '');
}

function digits(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** A number that was measured in each round. */
export function figure(label: string, values: readonly number[], unit = '', goal = ''): void {
  const sorted = [...values].sort((a, b) => a - b);
  const last = sorted.length - 1;
  const median = (sorted[Math.floor(last / 2)] + sorted[Math.ceil(last / 2)]) / 2;
  const range = last > 0 ? `${digits(sorted[0])} to ${digits(sorted[last])}` : '';
  add(label, `${digits(median)} ${unit}`.trim(), range, goal);
}

/** Speeds are only reported, but a wrong answer fails the benchmark. */
export function verdict(correct: boolean): string {
  if (!correct) process.exitCode = 1;
  return correct ? 'agrees' : 'DISAGREES';
}

/** Fails the benchmark unless `value` is within `tolerance` of `expected`. */
export function check(what: string, value: unknown, expected: number, tolerance: number): void {
  const correct = typeof value === 'number' && Math.abs(value - expected) <= tolerance;
  if (!correct)
    console.error(`  ${what} ${verdict(false)}: ${value}, not ${expected} ± ${tolerance}`);
}

export function table(): string {
  const all = [['Measure', 'Median', 'Range over the rounds', 'Goal'], ...rows];
  const widths = all[0].map((_, column) => Math.max(...all.map((row) => row[column].length)));
  all.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return all
    .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}
