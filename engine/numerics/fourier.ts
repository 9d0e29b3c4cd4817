import { cfft, cifft } from 'fourier-transform';

/** The forward transform of one length, in place and unnormalised: X(k) = Σ x(n) e^(−2πikn/length). */
export type Transform = (real: Float64Array, imaginary: Float64Array) => void;

export function fourierTransform(length: number): Transform {
  if (length === 1) return () => {};
  return (length & (length - 1)) === 0 ? cfft : bluestein(length);
}

/** The wavenumber of a transform's nth output, in radians per sample, from −π to π. */
export function wavenumber(index: number, length: number): number {
  return (2 * Math.PI * (2 * index > length ? index - length : index)) / length;
}

/** Any length, as a convolution with the chirp e^(iπn²/length), padded to a power of two. */
function bluestein(length: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const angles = Float64Array.from(
    { length },
    (_, n) => (Math.PI * Number(BigInt(n) ** 2n % BigInt(2 * length))) / length,
  );
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const [chirpReal, chirpImaginary, workReal, workImaginary] = Array.from(
    { length: 4 },
    () => new Float64Array(padded),
  );
  for (let n = 0; n < length; n++) {
    chirpReal[n] = chirpReal[(padded - n) % padded] = cosines[n];
    chirpImaginary[n] = chirpImaginary[(padded - n) % padded] = sines[n];
  }
  cfft(chirpReal, chirpImaginary);

  const divideByChirp = (
    fromReal: Float64Array,
    fromImaginary: Float64Array,
    real: Float64Array,
    imaginary: Float64Array,
  ): void => {
    for (let n = 0; n < length; n++) {
      real[n] = fromReal[n] * cosines[n] + fromImaginary[n] * sines[n];
      imaginary[n] = fromImaginary[n] * cosines[n] - fromReal[n] * sines[n];
    }
  };

  return (real, imaginary) => {
    divideByChirp(real, imaginary, workReal.fill(0, length), workImaginary.fill(0, length));
    cfft(workReal, workImaginary);
    for (let k = 0; k < padded; k++) {
      const productReal = workReal[k] * chirpReal[k] - workImaginary[k] * chirpImaginary[k];
      workImaginary[k] = workReal[k] * chirpImaginary[k] + workImaginary[k] * chirpReal[k];
      workReal[k] = productReal;
    }
    cifft(workReal, workImaginary);
    divideByChirp(workReal, workImaginary, real, imaginary);
  };
}
