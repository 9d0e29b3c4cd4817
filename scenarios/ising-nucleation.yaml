name: ising-nucleation
description: The rate at which a field turns over the Ising model, by forward flux sampling

parameters:
  size: { value: 64, min: 1, unit: sites, description: Side of the square lattice }
  coupling: { value: 0.65, min: 0, unit: k_BT, description: The critical one is 0.4407 }
  field: { value: 0.12, min: 0, unit: k_BT, description: It favours up; the start is all down }
  target: { value: round(size^2 / 5), min: 1, unit: sites, description: A droplet of this size has nucleated }
  interval: { value: 10, min: 0, unit: sweeps, description: Time between two looks at the largest droplet }
  relaxation: { value: 100, min: 0, unit: sweeps, description: Time to settle in the metastable state }
  arrivals: { value: 100, min: 2, description: Paths that a pass brings to each interface }
  passes: { value: 10, min: 1, description: Independent measurements of the rate }
  method:
    value: kinetic
    choices: [kinetic, rejection-free, sequential, sublattice]
    description: The first three are random-site Metropolis flips, one a site and sweep

space: { lattice: square, size: size }
# H/k_BT = −coupling × Σ σᵢσⱼ − field × Σ σᵢ
species:
  down: { spin: -1, energy: field, color: "#f5f5f0" }
  up: { spin: 1, energy: -field, color: "#0072b2" }
bonds: { up-up: -coupling, down-down: -coupling, up-down: coupling }
method: method

systems:
  - flip
  - forward-flux: { target: target, interval: interval, relaxation: relaxation, arrivals: arrivals }

observe:
  - nucleation-rate
trajectory: { every: 0.025, from: 1, to: 2 }

# The first unit of time places the interfaces.
until: 1 + passes
