// The dense kernel of state reduction. Pivots are taken four at a time and applied to three rows
// at once, so that each number that is loaded takes part in several products.
import { loadKernel } from '../wasm/kernel.js';
import { code } from './panel.wasm.js';

/** Stands in for a chance of leaving that underflowed, where all later states are negligible. */
export const LEAST_EXIT = 1e-200;

const PANEL = 4;
const ROWS = 3;

/** Adds up the ways out of pivot `k`, into its place on the diagonal. */
function sumExits(matrix: Float64Array, size: number, k: number): void {
  let exit = 0;
  for (let at = k * size + k + 1, end = (k + 1) * size; at < end; at++) exit += matrix[at];
  matrix[k * size + k] = Math.max(exit, LEAST_EXIT);
}

/** Reroutes the way from state `i` into pivot `k`, and leaves the ratio of their visits in its place. */
function reroute(matrix: Float64Array, size: number, k: number, i: number): void {
  const row = i * size;
  const pivotRow = k * size;
  const ratio = (matrix[row + k] /= matrix[pivotRow + k]);
  if (ratio === 0) return;
  for (let j = k + 1; j < size; j++) matrix[row + j] += ratio * matrix[pivotRow + j];
}

/** As `reroute` for the four pivots from `k`, within their own columns. False if there is no way in. */
function panelRatios(matrix: Float64Array, size: number, k: number, i: number): boolean {
  const at = i * size + k;
  if (matrix[at] + matrix[at + 1] + matrix[at + 2] + matrix[at + 3] === 0) return false;
  const p = k * size + k;
  const q = p + size;
  const r = q + size;
  const a = (matrix[at] /= matrix[p]);
  const b = (matrix[at + 1] = (matrix[at + 1] + a * matrix[p + 1]) / matrix[q + 1]);
  const c = (matrix[at + 2] =
    (matrix[at + 2] + a * matrix[p + 2] + b * matrix[q + 2]) / matrix[r + 2]);
  matrix[at + 3] =
    (matrix[at + 3] + a * matrix[p + 3] + b * matrix[q + 3] + c * matrix[r + 3]) /
    matrix[r + size + 3];
  return true;
}

/** The rest of `reroute` for the four pivots from `k`, in the rows that start at `x`, `y` and `z`. */
function addPanelTo(
  m: Float64Array,
  size: number,
  k: number,
  x: number,
  y: number,
  z: number,
): void {
  // `| 0` spares V8 an overflow check on every index.
  const p = (k * size) | 0;
  const q = (p + size) | 0;
  const r = (q + size) | 0;
  const s = (r + size) | 0;
  const x0 = m[x + k];
  const x1 = m[x + k + 1];
  const x2 = m[x + k + 2];
  const x3 = m[x + k + 3];
  const y0 = m[y + k];
  const y1 = m[y + k + 1];
  const y2 = m[y + k + 2];
  const y3 = m[y + k + 3];
  const z0 = m[z + k];
  const z1 = m[z + k + 1];
  const z2 = m[z + k + 2];
  const z3 = m[z + k + 3];
  for (let j = k + PANEL; j < size; j++) {
    const a = m[(p + j) | 0];
    const b = m[(q + j) | 0];
    const c = m[(r + j) | 0];
    const d = m[(s + j) | 0];
    m[(x + j) | 0] += x0 * a + x1 * b + (x2 * c + x3 * d);
    m[(y + j) | 0] += y0 * a + y1 * b + (y2 * c + y3 * d);
    m[(z + j) | 0] += z0 * a + z1 * b + (z2 * c + z3 * d);
  }
}

/** The numbers that `eliminate` needs for a block of `size` states: a spare row of zeros follows it. */
export function roomFor(size: number): number {
  return size * (size + 1);
}

/** Room for a dense block, and the inner loop that works on it. */
export interface Workspace {
  readonly matrix: Float64Array;
  readonly addPanel: (size: number, k: number, x: number, y: number, z: number) => void;
}

/** Smaller blocks do not repay an instance of the WebAssembly kernel. */
const KERNEL_FROM = 256;

/** @param largest The most states that a block will have. */
export function workspaceFor(largest: number, withKernel = largest >= KERNEL_FROM): Workspace {
  const room = roomFor(largest);
  const bytes = room * Float64Array.BYTES_PER_ELEMENT;
  const kernel = withKernel && loadKernel<Pick<Workspace, 'addPanel'>>(code, bytes);
  if (kernel) return { matrix: new Float64Array(kernel.memory.buffer, 0, room), ...kernel.exports };
  const matrix = new Float64Array(room);
  return { matrix, addPanel: (size, k, x, y, z) => addPanelTo(matrix, size, k, x, y, z) };
}

/**
 * Eliminates the first `pivots` states of a dense block in place. A pivot's row is left with its
 * chances of going to each later state, its diagonal with their sum, and its column with the
 * expected visits to it for each visit to a later state.
 */
export function eliminate({ matrix, addPanel }: Workspace, size: number, pivots: number): void {
  const spare = size * size;
  const rows = [0, 0, 0];
  let k = 0;
  for (; k + PANEL <= pivots; k += PANEL) {
    for (let i = k; i < k + PANEL; i++) {
      for (let earlier = k; earlier < i; earlier++) reroute(matrix, size, earlier, i);
      sumExits(matrix, size, i);
    }
    let waiting = 0;
    for (let i = k + PANEL; i < size; i++) {
      if (panelRatios(matrix, size, k, i)) rows[waiting++] = i * size;
      if (waiting < ROWS) continue;
      addPanel(size, k, rows[0], rows[1], rows[2]);
      waiting = 0;
    }
    if (waiting > 0) addPanel(size, k, rows[0], waiting > 1 ? rows[1] : spare, spare);
  }
  for (; k < pivots; k++) {
    sumExits(matrix, size, k);
    for (let i = k + 1; i < size; i++) reroute(matrix, size, k, i);
  }
}
