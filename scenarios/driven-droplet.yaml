# After Cho and Jacobs, "Interfacial effects determine nonequilibrium phase behaviors in chemically driven fluids",
# PNAS (2025). Energies are in k_BT, and the passive rate from inert to bonding sets the unit of time.
name: driven-droplet
description: A droplet of a chemically driven fluid in coexistence with its vapour

parameters:
  deltaF: { value: 1.7337, unit: k_BT, description: Energy of the bonding state over the inert one }
  deltaMu: { value: 2, unit: k_BT, description: Drive from bonding to inert }
  mobility: { value: 100, min: 0, unit: 1/time, description: Hops of a free molecule }
  bond: { value: -2.95, unit: k_BT, description: Energy between two bonding molecules }
  drivenRate: { value: 1, min: 0, unit: 1/time, description: Rate of the driven pathway }
  drivenForm:
    value: metropolis
    choices: [metropolis, forward]
    description: With forward, the driven rate to bonding does not depend on the neighbours
  size: { value: 101, min: 1, unit: sites, description: Side of the lattice }
  radius: { value: 8.46, min: 0, unit: sites, description: Of the droplet at the start }
  vapour: { value: 547, min: 0, description: Molecules outside it at the start }
  farMargin:
    value: sqrt(mobility / (1 + exp(deltaF) + drivenRate * (1 + exp(-abs(deltaF + deltaMu)))))
    min: 0
    unit: sites
    description: From the surface to the far field; twice the reaction–diffusion length
  method: { value: kinetic, choices: [kinetic, kinetic-parallel, rejection-free, sequential] }
  window:
    { value: 1 / (mobility + 1), min: 0, unit: time, description: How long a strip runs alone under kinetic-parallel }
  relax: { value: 1000, min: 0, unit: time, description: Averages and profiles cover the time after this }
  interval: { value: 10, min: 0, unit: time, description: Time between samples }

space: { lattice: square, size: size }
species:
  empty: { color: "#f5f5f0" }
  bonding: { energy: deltaF, color: "#e69f00" }
  inert: { color: "#0072b2" }
bonds: { bonding-bonding: bond }
method: method
strips: { window: window }

initial:
  - disc: { species: bonding, radius: radius }
  - scatter: { species: inert, count: vapour }

systems:
  - diffusion: { rate: mobility / 4 }
  - reaction: { name: passive, rule: inert <-> bonding, rate: 1, form: forward }
  - reaction: { name: driven, rule: inert <-> bonding, rate: drivenRate, form: drivenForm, drive: -deltaMu }

sample: { every: interval }
observe:
  - energy
  - entropy-production
  - condensate: { species: bonding, shape: droplet, farMargin: farMargin }
  - profiles: { species: bonding, shape: droplet, farMargin: farMargin, reportEvery: 5000 }
  - capillary-waves: { species: bonding, shape: droplet, reportEvery: 5000 }
  - interface-populations: { species: bonding, other: inert, reportEvery: 5000 }
  - droplets: { species: bonding, minSize: 10, reportEvery: 5000 }
  - snapshot: { scale: 4 }

until: relax + 19000
