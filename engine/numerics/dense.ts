import { createRequire } from 'node:module';

/** The package for small dense matrices. It is loaded when first needed, because most runs have no use for it. */
export function dense(): typeof import('ml-matrix') {
  return createRequire(import.meta.url)('ml-matrix');
}

/** Of a symmetric matrix, in rising order, each with its unit vector. */
export function eigenpairsOf(matrix: readonly (readonly number[])[]): { value: number; vector: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new (dense().EigenvalueDecomposition)(matrix as number[][], {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, nth) => ({ value, vector: eigenvectorMatrix.getColumn(nth) }));
}

export function matrixOf(size: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => entry(row, column)));
}
