# The continuum limit of blume-capel, after Cirillo, Lyons, Muntean and Muntean, "Pattern formation in three-state systems".
# The paper gives no kernel, box, grid or β for it. Those here are ours. Lengths and times may be in any units, used throughout.
name: kac-mixture
description: Two polymers demix in a solvent that may evaporate, as fields with an interaction of long range

parameters:
  dimensions: { value: 2, min: 1, max: 3, unit: "1" }
  size: { value: "dimensions == 3 ? 10 : 40", min: 0, unit: length, description: "Side of the periodic box, or a list" }
  cells: { value: "dimensions == 3 ? 32 : 128", min: 1, unit: "1", description: "Along each axis, or a list" }
  range: { value: 1, min: 0, unit: length, description: Of the interaction }
  kernel: { value: exp(-1 / (1 - r^2)), of: [r], unit: "1", description: "Its shape, from r = 0 to 1 at its range" }
  beta: { value: 4, min: 0, unit: 1/J, description: Inverse temperature }
  diffusivity: { value: 1, min: 0, unit: length²/time }
  solvent: { value: 0.4, min: 0, max: 1, unit: "1", description: Fraction of solvent at the start }
  plusShare: { value: 0.5, min: 0, max: 1, unit: "1", description: Fraction of the polymer that is plus }
  evaporation: { value: 0, min: 0, unit: 1/time, description: Rate at which solvent gives way to polymer }
  noise: { value: 0.1, min: 0, max: 1, unit: "1", description: "At the start, as a share of the scarcer polymer" }
  run: { value: "", description: "A blume-capel run whose last state to start from, in place of noise" }
  timeStep: { value: 0.01, min: 0, unit: time, description: Cut into as many parts as stability needs }
  fitFrom: { value: 5, min: 0, unit: time, description: Start of the window for the growth exponent }
  duration: { value: 20, min: 0, unit: time }

space: { grid: cells, size: size, dimensions: dimensions }
species:
  minus: { spin: -1, color: "#e69f00" }
  solvent: { spin: 0, color: "#f5f5f0" }
  plus: { spin: 1, color: "#0072b2" }

initial:
  - mixture: { fractions: { solvent: solvent, plus: (1 - solvent) * plusShare } }
  - noise: { amplitude: "noise * (1 - solvent) * min(plusShare, 1 - plusShare)", species: minus, balance: plus }
  - previous-run: { directory: run, when: run != '' }

systems:
  - kac: { beta: beta, range: range, kernel: kernel, diffusivity: diffusivity, timeStep: timeStep }
  - evaporation: { species: solvent, rate: evaporation, into: { minus: 1 - plusShare, plus: plusShare } }

sample: { perDecade: 10 }
observe:
  - readings
  - fractions
  - domain-size: { subtractMean: false }
  - domain-size: { subtractMean: false, rounded: true, as: rounded }
  - growth-exponent: { from: fitFrom }
  - structure-factor: { perDecade: 3 }
  - snapshot: { scale: 4 }
averages: false
trajectory: { perDecade: 10 }

until: duration
