# After Chacron and L'Heureux, "A new model of periodic precipitation incorporating nucleation, growth and ripening" (1999).
# The data are the paper's, for AgNO₃ + HCl → AgCl. The run is in scaled units, which the derived parameters give.
name: liesegang
description: A reactant diffuses into a column of another, and their product precipitates in bands

parameters:
  outerConcentration: { value: 1e-5, min: 0, unit: mol/cm³, description: A₀ }
  innerConcentration: { value: 1e-6, min: 0, unit: mol/cm³, description: B₀ }
  solubility: { value: 7.48e15, min: 0, unit: molecules/cm³, description: C₀ }
  rateConstant: { value: 1e5, min: 0, unit: cm³/(mol s), description: k }
  outerDiffusivity: { value: 1e-5, min: 0, unit: cm²/s, description: D₁ }
  innerDiffusivity: { value: 1e-5, min: 0, unit: cm²/s, description: D₂ }
  productDiffusivity: { value: 1e-5, min: 0, unit: cm²/s, description: D₃ }
  growthCoefficient: { value: 1e-7, min: 0, unit: cm/s, description: G }
  surfaceTension: { value: 170, min: 0, unit: erg/cm², description: σ }
  temperature: { value: 300, min: 0, unit: K }
  capillaryLength: { value: 1e-7, min: 0, unit: cm, description: w }
  molecularSize: { value: 8.7e-8, min: 0, unit: cm, description: d }
  molarVolume: { value: 25.29, min: 0, unit: cm³/mol, description: "v, of the solid" }
  surfaceThickness: { value: 0.136, min: 0, unit: "1", description: "Δ = δ/w. At 0.16 the bands stay single" }
  ripening: { value: true, description: Whether small particles are more soluble }
  length: { value: 100, min: 0, unit: length, description: Of the column }
  spacing: { value: 0.1, min: 0, unit: length }
  timeStep: { value: 0.005, min: 0, unit: time }
  interval: { value: 10, min: 0, unit: time, description: Between samples }
  duration: { value: 900, min: 0, unit: time }
  solRadius: { value: 0.25, min: 0, unit: w, description: Of the uniform sol whose stability is tabulated }
  timeUnit: { value: capillaryLength / growthCoefficient, unit: s, description: Derived }
  lengthUnit: { value: sqrt(outerDiffusivity * timeUnit), unit: cm, description: Derived }
  massUnit: { value: solubility / 6.02214076e23, unit: mol/cm³, description: "Derived: that of f" }
  densityUnit:
    { value: molarVolume * massUnit / (4 * pi * capillaryLength^3), unit: 1/cm³, description: "Derived: that of N" }
  collisionRate:
    value: 4 * pi * productDiffusivity * capillaryLength^2 * solubility^2 / molecularSize
    unit: 1/(cm³ s)
    description: "Derived: J_c"

space: { grid: round(length / spacing), size: length, walls: x, halfCells: true }

systems:
  - liesegang:
      inner: innerConcentration / outerConcentration
      reactionRate: rateConstant * outerConcentration * timeUnit
      yield: outerConcentration / massUnit
      innerDiffusivity: innerDiffusivity / outerDiffusivity
      productDiffusivity: productDiffusivity / outerDiffusivity
      nucleationRate: collisionRate * timeUnit / densityUnit
      barrier: sqrt(4 * pi * surfaceTension * capillaryLength^2 / (3 * 1.380649e-16 * temperature))
      surfaceThickness: surfaceThickness
      ripening: ripening
      timeStep: timeStep

sample: { every: interval }
observe:
  - readings
  - bands
  - sol-stability: { radius: solRadius, when: ripening }
  - profile:
      every: 10 * interval
      fields: [precipitate.mass, precipitate.density, precipitate.radius, outer, inner, supersaturation]
  - snapshot
averages: false
trajectory: { every: interval }

until: duration
