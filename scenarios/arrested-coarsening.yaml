# An example of ours. Fuel turns the droplet species back into solute, wherever it is, and a second fuel makes it again.
# A large droplet loses more from its inside than diffusion brings to its surface, so ripening stops at a finite size.
name: arrested-coarsening
description: Driven reactions stop an emulsion from coarsening, at a finite droplet size

parameters:
  size: { value: 256, min: 1, unit: sites, description: Side of the lattice }
  bond: { value: -2.3, unit: k_BT, description: Energy between two droplet molecules }
  fraction: { value: 0.2, min: 0, max: 0.9, description: Share of the sites that the reactions keep as droplet species }
  turnover:
    { value: 1e-4, min: 0, unit: 1/sweep, description: Rate at which the droplet species decays; 0 lets it coarsen }
  deltaMu: { value: 20, unit: k_BT, description: Drive of each pathway }
  method: { value: sublattice, choices: [sublattice, sequential, rejection-free, kinetic, kinetic-parallel] }
  relax: { value: 100000, min: 0, unit: sweeps, description: Averages cover the time after this }
  interval: { value: 250, min: 1, unit: sweeps, description: Time between samples }

space: { lattice: square, size: size }
species:
  solute: { color: "#f5f5f0" }
  droplet: { color: "#0072b2" }
bonds: { droplet-droplet: bond }
method: method

initial:
  - random: { fractions: { solute: 1 - fraction, droplet: fraction } }

systems:
  - kawasaki
  - reaction: { name: decay, rule: droplet <-> solute, rate: turnover, drive: deltaMu }
  - reaction: { name: synthesis, rule: solute <-> droplet, rate: turnover * fraction / (1 - fraction), drive: deltaMu }

sample: { every: interval }
observe:
  - energy
  - fractions
  - droplets: { species: droplet, minSize: 30, reportEvery: 100000 }
  - snapshot: { scale: 2 }

until: relax + 200000
