import { type Check, type Comparison, within } from './check.js';

/** From the authors' published solver, for a flat interface at ρ_v = 0.05. */
const EQUILIBRIUM_DELTA_F = 2.85088;
const SOLUTIONS = [
  { deltaMu: 2, references: [-0.94825, 1.69286, -0.017225, 1.2393] },
  { deltaMu: -2, references: [0.45785, 0.9187, 0.004868, 1] },
];

export const flexChecks: readonly Check[] = SOLUTIONS.map(({ deltaMu, references }) => ({
  title: `a flat interface at Δμ = ${deltaMu}`,
  scale: 'quick',
  async measure(laboratory) {
    const { series } = await laboratory.run('flex-theory', { set: { deltaMu } });
    const rows: [string, number][] = [
      ['Δf − Δf_eq', series.last('deltaF') - series.last('equilibriumDeltaF')],
      ['ξ', series.last('xi')],
      ['J_B/ξ', series.last('integratedFlux') / series.last('xi')],
      ['⟨Δh²⟩ ratio', series.last('heightVarianceRatio')],
      ['Δf_eq', series.last('equilibriumDeltaF')],
    ];
    return rows.map(
      ([what, measured], row): Comparison => ({
        check: `${what}, Δμ = ${deltaMu}`,
        provenance: 'data',
        measured,
        ...within(1e-3, references[row] ?? EQUILIBRIUM_DELTA_F),
      }),
    );
  },
}));
