# After "Compendium About Multicomponent Interdiffusion in Two Dimensions", Metall. Mater. Trans. A (2021): Co–Fe–Ni at 1373 K.
# The data are the paper's, as printed. For other metals, or more, copy this file with "ripen init" and change the species.
name: interdiffusion
description: Blocks of three metals diffuse into each other, and the lattice drifts

parameters:
  dimensions: { value: 2, min: 1, max: 3, unit: "1", description: "With 1, a couple of the left and right blocks" }
  size: { value: 0.084, min: 0, unit: cm, description: Side of the closed box }
  cells:
    { value: "dimensions == 3 ? 24 : dimensions == 2 ? 120 : 420", min: 1, unit: "1", description: A multiple of 6 }
  left: { value: Fe, choices: [Co, Fe, Ni], description: The block at low x }
  right: { value: Ni, choices: [Co, Fe, Ni], description: The block at high x }
  top: { value: Co, choices: [Co, Fe, Ni], description: The block in the last third of y }
  volumeCo: { value: 6.67, min: 0, unit: cm³/mol, description: Partial molar volume }
  volumeFe: { value: 7.09, min: 0, unit: cm³/mol }
  volumeNi: { value: 6.59, min: 0, unit: cm³/mol }
  diffusivityCo:
    value: 10^(6.361 * N^2 - 6.4106 * N - 10.3428)
    of: [N]
    unit: cm²/s
    description: Intrinsic, as a formula or a table in its own mole fraction
  diffusivityFe: { value: 10^(-2.1363 * N^2 + 2.2129 * N - 10.8572), of: [N], unit: cm²/s }
  diffusivityNi: { value: 10^(0.7582 * N^2 + 0.7734 * N - 10.9198), of: [N], unit: cm²/s }
  coInCo:
    { value: 0.141, min: 0, unit: mol/cm³, description: Co in the Co block. Each block is scaled to fill its space }
  feInCo: { value: 0.0029, min: 0, unit: mol/cm³ }
  niInCo: { value: 0.0059, min: 0, unit: mol/cm³ }
  coInFe: { value: 0.0082, min: 0, unit: mol/cm³ }
  feInFe: { value: 0.1307, min: 0, unit: mol/cm³ }
  niInFe: { value: 0.0029, min: 0, unit: mol/cm³ }
  coInNi: { value: 0.0035, min: 0, unit: mol/cm³ }
  feInNi: { value: 0.0025, min: 0, unit: mol/cm³ }
  niInNi: { value: 0.1455, min: 0, unit: mol/cm³ }
  block:
    {
      value: "dimensions > 1 && y > 2 * size / 3 ? top : x < size / 2 ? left : right",
      of: [x, y],
      description: Which is where,
    }
  line: { value: 2 * size / 3, min: 0, unit: cm, description: The y of the profile and the diffusion path }
  timeStep: { value: 1 h, min: 0, unit: s, description: Cut into as many parts as stability needs }
  interval: { value: 10 h, min: 0, unit: s, description: Between samples }
  duration: { value: 200 h, min: 0, unit: s }

space: { grid: cells, size: size, dimensions: dimensions, walls: all, unit: cm }
species: { Co: {}, Fe: {}, Ni: {} }

initial:
  - mixture: { where: block == 'Co', amounts: { Co: coInCo, Fe: feInCo, Ni: niInCo } }
  - mixture: { where: block == 'Fe', amounts: { Co: coInFe, Fe: feInFe, Ni: niInFe } }
  - mixture: { where: block == 'Ni', amounts: { Co: coInNi, Fe: feInNi, Ni: niInNi } }

systems:
  - interdiffusion:
      molarVolumes: { Co: volumeCo, Fe: volumeFe, Ni: volumeNi }
      diffusivities: { Co: diffusivityCo, Fe: diffusivityFe, Ni: diffusivityNi }
      markers: [[size / 2, 0, size / 2], [size / 2, 2 * size / 3, size / 2]]
      timeStep: timeStep

sample: { every: interval }
observe:
  - readings
  - profile:
      { through: [0, line, size / 2], fields: [Co, Fe, Ni, drift.x, drift.divergence, flux.CoX, flux.FeX, flux.NiX] }
  - diffusion-path: { through: [0, line, size / 2] }
  - snapshot: { scale: 4 }
averages: false
trajectory: { every: 2 * interval }

until: duration
