# After Fries, Berthin, Jardat, Illien and Dahirel, "Control of encounter kinetics by chemically active droplets".
# Lengths are in particle diameters, energies in k_BT, and times in diameter²/D.
name: lj-droplet
description: A Lennard-Jones droplet among repulsive crowders, in equilibrium

parameters:
  particles: { value: 8000, min: 1, description: In all }
  attracting: { value: round(particles / 5), min: 0, description: "Of those, the B that make the droplet; a fifth" }
  size: { value: 34.729 * (particles / 8000)^(1/3), min: 0, unit: σ, description: Side of the box; volume fraction 0.1 }
  depth: { value: 2, min: 0, unit: k_BT, description: Of the attraction between two B }
  packing:
    { value: fcc, choices: [fcc, cubic], description: Of the droplet at the start; a large fcc one stays a crystal }
  timeStep: { value: 2e-4, min: 0, unit: time }
  method: { value: brownian, choices: [brownian, metropolis] }
  encounters: { value: attracting <= 20000, description: Whether to follow the pairs of B after relax }
  relax: { value: 20, min: 0, unit: time, description: Averages and encounters cover the time after this }
  interval: { value: 0.2, min: 0, unit: time, description: Time between samples }

space: { box: size }
species:
  B: { color: "#0072b2" }
  C: { color: "#bbbbbb" }
pairs:
  B-B: { potential: lennard-jones, epsilon: depth, cutoff: 2.5 }
  default: { potential: wca }
timeStep: timeStep

initial:
  - droplet: { counts: { B: attracting }, density: 0.78, kind: packing }
  - lattice: { counts: { C: particles - attracting }, kind: cubic }

systems:
  - brownian: { when: method == 'brownian' }
  - metropolis: { when: method == 'metropolis' }

sample: { every: interval }
observe:
  - energy
  - pressure
  - droplets: { species: B, minSize: 35, list: false }
  - residence: { species: B, minSize: 35, shortestStay: 5 }
  - droplet-diffusion: { species: B, minSize: 35 }
  - encounters: { species: B, when: encounters }
  - snapshot: { species: B, every: 100 }
trajectory: { every: 20 }

until: relax + 80
