declare module 'fourier-transform' {
  /** In place and unnormalised. The length must be a power of two. */
  export function cfft(real: Float64Array, imaginary: Float64Array): void;
  /** The inverse of `cfft`. */
  export function cifft(real: Float64Array, imaginary: Float64Array): void;
}
