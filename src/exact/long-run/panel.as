// The inner loop of state reduction in AssemblyScript, two columns at a time. `addPanelTo` in
// eliminate.ts is its twin in JavaScript, and gives the same numbers bit for bit.

const PANEL: usize = 4;
/** The bytes of a number. The matrix starts at address 0. */
const NUMBER: usize = 8;

@inline
function weighed(w0: v128, w1: v128, w2: v128, w3: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(
    f64x2.add(f64x2.mul(w0, a), f64x2.mul(w1, b)),
    f64x2.add(f64x2.mul(w2, c), f64x2.mul(w3, d)),
  );
}

@inline
function ratio(row: usize, pivot: usize): v128 {
  return v128.load64_splat(row + pivot * NUMBER);
}

export function addPanel(size: usize, k: usize, first: usize, second: usize, third: usize): void {
  const width = size * NUMBER;
  const p = k * width, q = p + width, r = q + width, s = r + width;
  const x = first * NUMBER, y = second * NUMBER, z = third * NUMBER;
  const x0 = ratio(x, k), x1 = ratio(x, k + 1), x2 = ratio(x, k + 2), x3 = ratio(x, k + 3);
  const y0 = ratio(y, k), y1 = ratio(y, k + 1), y2 = ratio(y, k + 2), y3 = ratio(y, k + 3);
  const z0 = ratio(z, k), z1 = ratio(z, k + 1), z2 = ratio(z, k + 2), z3 = ratio(z, k + 3);
  let j = (k + PANEL) * NUMBER;
  for (; j + NUMBER < width; j += 2 * NUMBER) {
    const a = v128.load(p + j), b = v128.load(q + j), c = v128.load(r + j), d = v128.load(s + j);
    v128.store(x + j, f64x2.add(v128.load(x + j), weighed(x0, x1, x2, x3, a, b, c, d)));
    v128.store(y + j, f64x2.add(v128.load(y + j), weighed(y0, y1, y2, y3, a, b, c, d)));
    v128.store(z + j, f64x2.add(v128.load(z + j), weighed(z0, z1, z2, z3, a, b, c, d)));
  }
  if (j < width) {
    const a = ratio(p + j, 0), b = ratio(q + j, 0), c = ratio(r + j, 0), d = ratio(s + j, 0);
    store<f64>(x + j, load<f64>(x + j) + f64x2.extract_lane(weighed(x0, x1, x2, x3, a, b, c, d), 0));
    store<f64>(y + j, load<f64>(y + j) + f64x2.extract_lane(weighed(y0, y1, y2, y3, a, b, c, d), 0));
    store<f64>(z + j, load<f64>(z + j) + f64x2.extract_lane(weighed(z0, z1, z2, z3, a, b, c, d), 0));
  }
}
