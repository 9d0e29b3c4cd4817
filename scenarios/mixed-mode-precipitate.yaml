# After Naseri, Larouche, Martinez, Breton and Massinon, "Analytical Modeling of the Mixed-Mode Growth and Dissolution of
# Precipitates in a Finite System" (2019). The defaults are its growth of θ-Al₂Cu in Al–Cu.
# The diffusivity and the mobility are stand-ins: the paper's D came from a commercial database.
name: mixed-mode-precipitate
description: Ellipsoids grow or dissolve in a finite matrix, limited by both diffusion and their interface

parameters:
  closure: { value: self-consistent, choices: [self-consistent, published] }
  compare: { value: true, description: "Whether to run the published closure too, and for a sphere the full solution" }
  temperature: { value: 600, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  nominal: { value: 0.01, min: 0, max: 1, unit: mole fraction, description: c₀ }
  precipitate: { value: 0.33, min: 0, max: 1, unit: mole fraction, description: c_β }
  solubility: { value: 0.00285, of: [t, T], unit: mole fraction, description: c_eq }
  diffusivity: { value: 1e-16, of: [c, t, T], unit: m²/s }
  mobility: { value: 1e-18, of: [t, T], unit: m⁴/(J s) }
  molarVolume: { value: 1e-5, min: 0, unit: m³/mol }
  interfaceEnergy: { value: 0, min: 0, unit: J/m² }
  numberDensity: { value: 1e18, min: 0, unit: 1/m³, description: "With 0, the matrix is endless" }
  criticalRadius: { value: 2 nm, min: 0, unit: m, description: Below it only the interface limits the rate }
  radius: { value: criticalRadius, min: 0, unit: m, description: The longest semi-axis at the start }
  eccentricity12: { value: 0, min: 0, max: 1, unit: "1" }
  eccentricity31: { value: 0, min: 0, max: 1, unit: "1" }
  cells: { value: 100, min: 3, unit: "1", description: Of the full solution }
  duration: { value: 30000, min: 0, unit: s }
  interval: { value: duration / 200, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }
  cellRadius:
    { value: "numberDensity ? (3 / (4 * pi * numberDensity))^(1 / 3) : 1.01 * radius", unit: m, description: Derived }
  firstFraction: { value: "numberDensity ? (radius / cellRadius)^3 : 0", unit: "1", description: Derived }

systems:
  - mixed-mode:
      closure: closure
      <<: &alloy
        radius: radius
        eccentricities: [eccentricity12, eccentricity31]
        nominal: nominal
        precipitate: precipitate
        solubility: solubility
        diffusivity: diffusivity
        mobility: mobility
        numberDensity: numberDensity
        molarVolume: molarVolume
        interfaceEnergy: interfaceEnergy
        criticalRadius: criticalRadius
        temperature: temperature
        longestStep: longestStep
  - mixed-mode:
      as: published
      when: compare && closure != 'published' && interfaceEnergy == 0
      closure: published
      <<: *alloy
  - moving-boundary:
      as: full
      when: compare && eccentricity12 + eccentricity31 == 0
      shape: sphere
      position: radius
      core: precipitate
      vanishesAt: "interfaceEnergy > 0 ? min(radius / 2, criticalRadius) : 0"
      layers:
        - name: matrix
          endless: numberDensity == 0
          thickness: cellRadius - radius
          diffusivity: diffusivity
          concentration: (nominal - firstFraction * precipitate) / (1 - firstFraction)
          inner: solubility
          mobility: mobility
          interfaceEnergy: interfaceEnergy
          cells: cells
      molarVolume: molarVolume
      temperature: temperature
      longestStep: longestStep

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
