name: ising
description: The Ising model on the square lattice, under spin flips or Kawasaki swaps

parameters:
  size: { value: 128, min: 1, unit: sites, description: "Side of the lattice, or [width, height]" }
  beta: { value: 0.5, min: 0, unit: 1/J, description: Inverse temperature; the critical one is 0.4407 }
  field: { value: 0, unit: J, description: Magnetic field }
  dynamics: { value: flip, choices: [flip, swap] }
  method: { value: sublattice, choices: [sublattice, sequential, rejection-free, kinetic, kinetic-parallel] }
  upFraction:
    value: "dynamics == 'swap' ? 0.5 : field < 0 ? 0 : 1"
    min: 0
    max: 1
    description: Fraction of up spins at the start; flips start ordered, since a quench can freeze into stripes
  relax: { value: 1000, min: 0, unit: sweeps, description: Averages cover the time after this }
  interval: { value: 10, min: 1, unit: sweeps, description: Time between samples }

space: { lattice: square, size: size }
# H = −J Σ σᵢσⱼ − field × Σ σᵢ, with J = 1.
species:
  down: { spin: -1, energy: field, color: "#e69f00" }
  up: { spin: 1, energy: -field, color: "#0072b2" }
bonds: { up-up: -1, down-down: -1, up-down: 1 }
beta: beta
method: method

initial:
  - random: { fractions: { down: 1 - upFraction, up: upFraction } }

systems:
  - flip: { when: dynamics == 'flip' }
  - kawasaki: { when: dynamics == 'swap' }

sample: { every: interval }
observe:
  - energy
  - magnetization
  - interfaces
  - snapshot

until: relax + 20000
