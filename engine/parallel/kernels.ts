import { readFileSync } from 'node:fs';
import { packageFile } from '../package.js';
import type { SharedMemory } from '../world/memory.js';

const modules = new Map<string, WebAssembly.Module>();

/** The compiled `kernel/` of a source folder, such as `systems/lattice/sublattice`. */
export function loadKernel(folder: string): WebAssembly.Module {
  const module =
    modules.get(folder) ?? new WebAssembly.Module(readFileSync(packageFile('dist', folder, 'kernel.wasm')));
  modules.set(folder, module);
  return module;
}

/** A kernel's functions, working on this memory, for the calling thread alone. */
export function kernelFunctions<Functions>(folder: string, memory: SharedMemory): Functions {
  return new WebAssembly.Instance(loadKernel(folder), { env: { memory: memory.wasm } }).exports as Functions;
}

/** Records of 32-bit words for a kernel to read. A double takes two, from an even position. */
export class Records {
  readonly words: Int32Array;
  /** The same words, as single-precision numbers. */
  readonly singles: Float32Array;

  constructor(private readonly doubles: Float64Array) {
    this.words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
    this.singles = new Float32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  }

  static allocate(memory: SharedMemory, words: number): Records {
    return new Records(memory.allocate('float64', Math.ceil(words / 2)));
  }

  addressOf(position = 0): number {
    return this.words.byteOffset + 4 * position;
  }

  real(position: number): number {
    return this.doubles[position / 2];
  }

  setReal(position: number, value: number): void {
    this.doubles[position / 2] = value;
  }

  /** A fraction, as a 64-bit count of 2⁻⁶³. */
  setShare(position: number, share: number): void {
    this.words.set([(share * 2 ** 63) % 2 ** 32, share * 2 ** 31], position);
  }
}
