# After Hirvonen and Gould, "Langer's nucleation rate reproduced on the lattice" (2025). The parameters are ours.
# With the default potential, lengths and times are in 1/m, the field is in m/√λ, and energies are in m³/λ.
name: langer-nucleation
description: The rate at which a scalar field on a ring leaves its metastable phase, beside Langer's formula

parameters:
  potential: { value: [0, 0, 0.5, 0, -0.25], description: "V(φ), as the coefficients of 1, φ, φ², …" }
  temperature: { value: 0.1, min: 0, unit: energy }
  length: { value: 50, min: 0, unit: length, description: Of the ring }
  spacing: { value: 0.25, min: 0, unit: length, description: Between its sites }
  timeStep: { value: spacing / 5, min: 0, unit: time }
  duration: { value: 10, min: 0, unit: time, description: For which each sample is followed }
  ensemble: { value: thermal, choices: [thermal, gaussian] }
  samples: { value: 5e5, min: 0 }
  chains: { value: 64, min: 8, description: Each gives one sample a round }
  burnIn: { value: "ensemble == 'thermal' ? 1000 : 0", min: 0, unit: rounds }
  fitTime:
    { value: "min(3, duration)", min: 0, unit: time, description: The rate is extrapolated to 0 from up to this time }
  interval: { value: 500, min: 1, unit: rounds, description: Between two estimates }

space: { grid: round(length / spacing), size: length }

systems:
  - field-ensemble:
      potential: potential
      temperature: temperature
      ensemble: ensemble
      timeStep: timeStep
      duration: timeStep * round(duration / timeStep)
      chains: chains
      burnIn: burnIn

sample: { every: interval }
observe:
  - langer-rate: { potential: potential, temperature: temperature }
  - escape-rate: { fitTime: fitTime, earlyTime: "min(2, duration)", binWidth: "min(0.5, duration)" }
trajectory: { every: interval }

until: burnIn + ceil(samples / chains)
