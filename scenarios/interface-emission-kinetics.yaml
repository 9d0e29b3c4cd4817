# After Borysenko, "A new kinetic model for precipitation from solid solutions" (2015).
# Densities are in units of the monomers' solubility c_eq, and the time is τ = 4π r₀ D c_eq t.
name: interface-emission-kinetics
description: Precipitation from nucleation to coarsening, with atoms emitted and absorbed at each interface

parameters:
  capillarity: { value: 3, min: 0, description: α = 2γω/(k_BT r₀) }
  resistance: { value: 1, min: 0, description: "λ = l/r₀, where D/l is the transfer coefficient of the interface" }
  solute: { value: 1e4, min: 0, unit: c_eq, description: "q, all in monomers at the start" }
  rateLaw: { value: interface, choices: [interface, classical] }
  minSize: { value: 100, min: 1, unit: atoms, description: The detection limit }
  largestSize: { value: 1e12, min: 2, unit: atoms }
  grading: { value: 0.005, min: 0, description: "ε, the spacing of the size classes over their size; 0 for every size" }
  stepsPerDecade: { value: 200, min: 3 }
  volume: { value: 0, min: 0, unit: 1/c_eq, description: Of the stochastic twin; 0 for none }

systems:
  - random-clusters:
      capillarity: capillarity
      resistance: resistance
      rateLaw: rateLaw
      solute: solute
      volume: volume
      when: volume > 0
  - cluster-dynamics:
      capillarity: capillarity
      resistance: resistance
      rateLaw: rateLaw
      solute: solute
      largestSize: largestSize
      grading: grading
      firstStep: 1e-5 / max(1, solute)
      stepsPerDecade: stepsPerDecade

sample: { perDecade: 5, from: 1e-5 }
observe:
  - solubility: { capillarity: capillarity, resistance: resistance, rateLaw: rateLaw }
  - cluster-sizes: { minSize: minSize }
trajectory: false

# The twin makes every event, so it cannot reach the end of coarsening.
until: "volume > 0 ? 100 : 1e10"
