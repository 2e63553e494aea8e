// Loads the WebAssembly kernels. Each has a twin in JavaScript, for where this gives null.

/** The size of a page of WebAssembly memory, in bytes. */
const PAGE = 65_536;

/** Typed arrays would then misread a kernel's memory, which is always little-endian. */
const BIG_ENDIAN = new Uint8Array(Int32Array.of(1).buffer)[0] === 0;

/** An instance of a kernel. All of its memory is the caller's to lay out, and starts as zeros. */
export interface Kernel<Exports> {
  readonly exports: Exports;
  readonly memory: WebAssembly.Memory;
}

/** Null for a kernel that could not be had. Asking again is slow, and a page reports each attempt. */
const modules = new Map<string, WebAssembly.Module | null>();

function compiled(code: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(code), (byte) => byte.charCodeAt(0)));
}

/**
 * A new instance of a kernel, with at least `bytes` of memory. It is null where WebAssembly or its
 * SIMD is missing, is forbidden by a content security policy, or finds too little address space.
 *
 * An instance reserves gigabytes of address space until it is collected, so reuse it.
 *
 * @param code The export of a `.wasm.ts` module, which `npm run build:kernels` makes.
 */
export function loadKernel<Exports>(code: string, bytes: number): Kernel<Exports> | null {
  if (BIG_ENDIAN || modules.get(code) === null) return null;
  try {
    const module = modules.get(code) ?? compiled(code);
    modules.set(code, module);
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { exports: exports as Exports, memory };
  } catch {
    modules.set(code, null);
    return null;
  }
}

/** Grows a kernel's memory to `bytes`, and says whether it could. Growth empties all earlier views. */
export function reserve({ memory }: Kernel<unknown>, bytes: number): boolean {
  const missing = bytes - memory.buffer.byteLength;
  try {
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    return true;
  } catch {
    return false;
  }
}

/** Keeps an instance of a kernel between uses. Tasks that overlap each get their own. */
export class KernelPool<Exports> {
  #spare: Kernel<Exports> | null = null;

  constructor(
    readonly code: string,
    readonly bytes: number,
  ) {}

  /** Its memory may hold what the last user left. */
  take(): Kernel<Exports> | null {
    const kernel = this.#spare ?? loadKernel<Exports>(this.code, this.bytes);
    this.#spare = null;
    return kernel;
  }

  giveBack(kernel: Kernel<Exports>): void {
    this.#spare = kernel;
  }
}
