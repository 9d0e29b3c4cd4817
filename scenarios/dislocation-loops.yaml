# After Wolf, Martinez-Limia, Stichtenoth and Pichler, "Modeling the annealing of dislocation loops in implanted c-Si solar cells" (2014).
# The paper leaves faultedCapture, diffusivity, equilibrium, layer and depth to a commercial simulator. Those, and the loops at the
# start, are stand-ins. Calibrate faultedCapture before you rely on it.
name: dislocation-loops
description: Faulted and perfect loops in implanted silicon ripen and dissolve through an anneal

parameters:
  temperature: { value: 1000 °C, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  closure: { value: base, choices: [base, saturating] }
  spread: { value: 0.4, min: 0, max: 1, unit: "1", description: "Of the sizes, for the saturating closure" }
  faultedDensity: { value: 1e11, min: 0, unit: 1/cm², description: At the start }
  faultedRadius: { value: 10 nm, min: 0, unit: cm }
  perfectDensity: { value: 1e10, min: 0, unit: 1/cm² }
  perfectRadius: { value: 15 nm, min: 0, unit: cm }
  boltzmann: { value: 8.617333e-5, unit: eV/K }
  faultedCapture: { value: 1, of: [t, T], unit: "1", description: k_F }
  perfectCapture: { value: 1.5e-7 * exp(1.5 / (boltzmann * T)), of: [t, T], unit: "1", description: k_P }
  faultedCore: { value: 0, unit: "1", description: A_F }
  perfectCore: { value: -2.65, unit: "1", description: A_P }
  diffusivity: { value: 51 * exp(-1.77 / (boltzmann * T)), of: [t, T], unit: cm²/s, description: Of the interstitials }
  equilibrium: { value: 2.9e24 * exp(-3.18 / (boltzmann * T)), of: [t, T], unit: 1/cm³, description: C* }
  layer: { value: 20 nm, min: 0, unit: cm, description: The thickness that the loops fill }
  surface: { value: absorbing, choices: [absorbing, closed, prescribed] }
  depth: { value: 100 nm, min: 0, unit: cm, description: Below an absorbing surface }
  supersaturation: { value: 1, of: [T, t], unit: "1", description: "C_I/C*, where it is prescribed" }
  rodContent: { value: 0, of: [T, t], unit: 1/cm³, description: "The interstitials in {311} defects" }
  rodDensity: { value: 0, of: [T, t], unit: 1/cm³, description: The number of those }
  faultedConversion: { value: 9e-5 * exp(-4.2 / (boltzmann * T)), of: [t, T], unit: cm³/s, description: u_F }
  perfectConversion: { value: 4e5 * exp(-6 / (boltzmann * T)), of: [t, T], unit: cm³/s, description: u_P }
  faultedConversionNumber: { value: 0.5, min: 0, unit: "1", description: ũ_F }
  perfectConversionNumber: { value: 0.05, min: 0, unit: "1", description: ũ_P }
  faultEnergy: { value: 70, min: 0, unit: mJ/m² }
  atomicVolume: { value: 2e-23, min: 0, unit: cm³ }
  burgers: { value: 0.3135 nm, min: 0, unit: cm }
  shearModulus: { value: 63.28, min: 0, unit: GPa }
  poisson: { value: 0.28, min: -1, max: 0.5, unit: "1" }
  duration: { value: 30 min, min: 0, unit: s }
  interval: { value: duration / 180, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - dislocation-loops:
      families:
        - name: faulted
          kind: faulted
          density: faultedDensity
          radius: faultedRadius
          capture: faultedCapture
          coreEnergy: faultedCore
          conversion: faultedConversion
          conversionNumber: faultedConversionNumber
        - name: perfect
          kind: perfect
          density: perfectDensity
          radius: perfectRadius
          capture: perfectCapture
          coreEnergy: perfectCore
          conversion: perfectConversion
          conversionNumber: perfectConversionNumber
      closure: closure
      spread: spread
      diffusivity: diffusivity
      equilibrium: equilibrium
      layer: layer
      surface: surface
      depth: depth
      supersaturation: supersaturation
      rodContent: rodContent
      rodDensity: rodDensity
      faultEnergy: faultEnergy
      atomicVolume: atomicVolume
      burgers: burgers
      shearModulus: shearModulus
      poisson: poisson
      temperature: temperature
      longestStep: longestStep
      tolerance: 1e-9

sample: { every: interval }
observe:
  - readings
  - size-distribution: { every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
