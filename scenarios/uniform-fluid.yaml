# After Fries, Berthin, Jardat, Illien and Dahirel, "Control of encounter kinetics by chemically active droplets".
# Lengths are in particle diameters, energies in k_BT, and times in diameter²/D.
name: uniform-fluid
description: Repulsive particles with no droplets, the reference for diffusion and encounter times

parameters:
  particles: { value: 8000, min: 1, description: In all }
  followed: { value: "min(round(particles / 4), 20000)", min: 0, description: "Of those, the A whose encounters count" }
  size: { value: 34.729 * (particles / 8000)^(1/3), min: 0, unit: σ, description: Side of the box; volume fraction 0.1 }
  timeStep: { value: 2e-4, min: 0, unit: time }
  method: { value: brownian, choices: [brownian, metropolis] }
  relax: { value: 20, min: 0, unit: time, description: Averages and encounters cover the time after this }
  interval: { value: 0.2, min: 0, unit: time, description: Time between samples }

space: { box: size }
species:
  A: { color: "#0072b2" }
  C: { color: "#bbbbbb" }
pairs:
  default: { potential: wca }
timeStep: timeStep

initial:
  - lattice: { counts: { A: followed, C: particles - followed }, kind: fcc }

systems:
  - brownian: { when: method == 'brownian' }
  - metropolis: { when: method == 'metropolis' }

sample: { every: interval }
observe:
  - energy
  - pressure
  - pair-correlation: { range: "min(3, size / 2)" }
  - displacement: { windows: [1, 2, 4] }
  - encounters: { species: A }
  - snapshot: { species: A, every: 100 }
trajectory: { every: 20 }

until: relax + 180
