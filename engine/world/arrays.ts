/** The element types of columns and stored arrays, under NumPy's names. */
export const ARRAY_TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type Dtype = keyof typeof ARRAY_TYPES;
export type ArrayOf<Type extends Dtype> = (typeof ARRAY_TYPES)[Type]['prototype'];
export type NumericArray = ArrayOf<Dtype>;

/** An array with its axes' lengths, slowest first. */
export class ShapedArray {
  constructor(
    readonly data: NumericArray,
    readonly shape: readonly number[],
  ) {}
}

export function dtypeOf(array: ArrayBufferView): Dtype {
  const dtype = (Object.keys(ARRAY_TYPES) as Dtype[]).find((name) => array instanceof ARRAY_TYPES[name]);
  if (!dtype) throw new TypeError(`A ${array.constructor.name} cannot be stored.`);
  return dtype;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
