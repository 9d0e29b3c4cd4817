import { totalmem } from 'node:os';
import { InputError } from '../errors.js';
import { ARRAY_TYPES, type ArrayOf, type Dtype } from './arrays.js';

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65536;
const CACHE_LINE_BYTES = 64;

/** The scenario needs more memory than there is. */
export class MemoryError extends InputError {}

/** The most that a world can hold: WebAssembly's address space, or the memory this process may use if that is less. */
export function memoryLimit(): number {
  return Math.min(PAGE_BYTES * MAXIMUM_PAGES, totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

export function formatBytes(bytes: number): string {
  return `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
}

/** One block of memory that systems, kernels and workers all see. An array's `byteOffset` is its address in a kernel. */
export class SharedMemory {
  readonly wasm = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  private used = CACHE_LINE_BYTES;

  /** A zeroed array on a cache line of its own. It lasts as long as the world, and stays valid as the memory grows. */
  allocate<Type extends Dtype>(dtype: Type, length: number): ArrayOf<Type> {
    const type = ARRAY_TYPES[dtype];
    const address = this.used;
    const end = address + Math.ceil((length * type.BYTES_PER_ELEMENT) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (end > memoryLimit()) {
      const limit = formatBytes(memoryLimit());
      throw new MemoryError(
        `This needs at least ${formatBytes(end)} of memory, and ${limit} is the limit. Use a smaller size.`,
      );
    }
    const missingPages = Math.ceil((end - this.wasm.buffer.byteLength) / PAGE_BYTES);
    if (missingPages > 0) this.wasm.grow(missingPages);
    this.used = end;
    return new type(this.wasm.buffer, address, length) as ArrayOf<Type>;
  }

  /** Copies `values` in. */
  store<Type extends Dtype>(dtype: Type, values: ArrayLike<number>): ArrayOf<Type> {
    const array = this.allocate(dtype, values.length);
    array.set(values);
    return array;
  }
}
