# The energies are an example of ours, not those of a particular material.
name: ternary-3d
description: Three species demix on the simple cubic lattice

parameters:
  size: { value: 64, min: 1, unit: sites, description: "Side of the lattice, or [width, height, depth]" }
  beta: { value: 1, min: 0, unit: 1/energy, description: Inverse temperature }
  fractionA: { value: 0.35, min: 0, max: 1 }
  fractionB: { value: 0.35, min: 0, max: 1, description: The rest is C }
  bondAB: { value: 1.3, unit: energy }
  bondAC: { value: 0.9, unit: energy }
  bondBC: { value: 1.05, unit: energy }
  method: { value: sublattice, choices: [sublattice, sequential, rejection-free, kinetic, kinetic-parallel] }
  fitFrom: { value: 1000, min: 0, unit: sweeps, description: Start of the window for the growth exponent }

space: { lattice: cubic, size: size }
species:
  A: { color: "#e69f00" }
  B: { color: "#0072b2" }
  C: { color: "#009e73" }
bonds: { A-B: bondAB, A-C: bondAC, B-C: bondBC }
beta: beta
method: method

initial:
  - random: { fractions: { A: fractionA, B: fractionB, C: 1 - (fractionA + fractionB) } }

systems:
  - kawasaki

sample: { perDecade: 10 }
observe:
  - energy
  - fractions
  - interfaces: { pairs: [A-B, A-C, B-C] }
  - domain-size
  - growth-exponent: { from: fitFrom }
  - snapshot: { scale: 4 }

until: 20000
