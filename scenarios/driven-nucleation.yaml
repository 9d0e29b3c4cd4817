# The fluid of Cho and Jacobs, "Interfacial effects determine nonequilibrium phase behaviors in chemically driven fluids",
# PNAS (2025). Energies are in k_BT, and the passive rate from inert to bonding sets the unit of time.
name: driven-nucleation
description: The rate at which droplets form in a chemically driven vapour, by forward flux sampling

parameters:
  deltaMu: { value: 2, unit: k_BT, description: Drive from bonding to inert }
  deltaF:
    value: 2.8362 - 0.395325 * deltaMu - 0.0779625 * deltaMu^2
    unit: k_BT
    description: Energy of the bonding state; the default keeps coexistence at a density of 0.05 for drives of −2, 0 and 2
  density: { value: 0.08, min: 0, max: 1, description: Of the vapour }
  mobility: { value: 100, min: 0, unit: 1/time, description: Hops of a free molecule }
  bond: { value: -2.95, unit: k_BT, description: Energy between two bonding molecules }
  size: { value: 64, min: 1, unit: sites, description: Side of the square lattice }
  target: { value: 80, min: 1, unit: sites, description: A droplet of this size has nucleated }
  interval: { value: 0.1, min: 0, unit: time, description: Time between two looks at the largest droplet }
  relaxation: { value: 5, min: 0, unit: time, description: Time to settle in the vapour }
  arrivals: { value: 50, min: 2, description: Paths that a pass brings to each interface }
  passes: { value: 5, min: 1, description: Independent measurements of the rate }

space: { lattice: square, size: size }
species:
  empty: { color: "#f5f5f0" }
  bonding: { energy: deltaF, color: "#e69f00" }
  inert: { color: "#0072b2" }
bonds: { bonding-bonding: bond }
method: kinetic

initial:
  - scatter: { species: inert, count: round(density * size^2) }

systems:
  - diffusion: { rate: mobility / 4 }
  - reaction: { name: passive, rule: inert <-> bonding, rate: 1, form: forward }
  - reaction: { name: driven, rule: inert <-> bonding, rate: 1, form: metropolis, drive: -deltaMu }
  - forward-flux: { target: target, interval: interval, relaxation: relaxation, arrivals: arrivals }

observe:
  - nucleation-rate
trajectory: { every: 0.025, from: 1, to: 2 }

# The first unit of time places the interfaces.
until: 1 + passes
