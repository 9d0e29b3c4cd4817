# After Cirillo, Lyons, Muntean and Muntean, "Pattern formation in three-state systems: Towards understanding
# morphology formation in the presence of evaporation".
name: blume-capel
description: Two polymers demix in a solvent that may evaporate

parameters:
  size: { value: 512, min: 1, unit: sites, description: "Side of the lattice, or [width, height]" }
  beta: { value: 1.1, min: 0, unit: 1/J, description: Inverse temperature }
  solvent: { value: 0.4, min: 0, max: 1, description: Fraction of solvent at the start }
  plusShare: { value: 0.5, min: 0, max: 1, description: Fraction of the polymer that is plus }
  evaporation: { value: 0, min: 0, max: 1, unit: 1/sweep, description: Rate at which solvent gives way to polymer }
  method: { value: sublattice, choices: [sublattice, sequential, rejection-free, kinetic, kinetic-parallel] }
  fitFrom: { value: 1000, min: 0, unit: sweeps, description: Start of the window for the growth exponent }

space: { lattice: square, size: size }
species:
  minus: { spin: -1, color: "#e69f00" }
  solvent: { spin: 0, color: "#f5f5f0" }
  plus: { spin: 1, color: "#0072b2" }
# H = J Σ (σᵢ − σⱼ)², with J = 1.
bonds: { minus-plus: 4, minus-solvent: 1, plus-solvent: 1 }
beta: beta
method: method

initial:
  - random:
      fractions:
        minus: (1 - solvent) * (1 - plusShare)
        solvent: solvent
        plus: (1 - solvent) * plusShare

systems:
  - kawasaki
  - evaporation: { species: solvent, rate: evaporation, into: { minus: 1 - plusShare, plus: plusShare } }

sample: { perDecade: 10 }
observe:
  - energy
  - fractions
  - interfaces: { pairs: [minus-plus] }
  - domain-size: { subtractMean: false }
  - growth-exponent: { from: fitFrom }
  - snapshot

until: 200000
