# After Copetti, "Numerical experiments of phase separation in ternary mixtures" (2000). All is dimensionless.
# The paper gives only the amplitude of its noise. That it is uniform is our choice.
name: ternary-cahn-hilliard
description: Spinodal decomposition of a mixture of three components

parameters:
  dimensions: { value: 2, min: 1, max: 3, unit: "1" }
  cells: { value: "dimensions == 3 ? 20 : 56", min: 1, unit: "1", description: "Along each axis, or a list" }
  size: { value: cells, min: 0, unit: length, description: "Side of the box, or a list" }
  walls: { value: none, choices: [none, all, x, y, z], description: The axes that are not periodic }
  temperature: { value: 0.3, min: 0, unit: energy, description: θ }
  criticalTemperature: { value: 1, unit: energy, description: θc }
  interaction12: { value: criticalTemperature, unit: energy, description: χ of components 1 and 2 }
  interaction13: { value: criticalTemperature, unit: energy }
  interaction23: { value: criticalTemperature, unit: energy }
  gradientEnergy: { value: 0.5, min: 0, unit: energy length², description: γ }
  mobility12: { value: 1 / 3, unit: length²/(energy time), description: −L of components 1 and 2 }
  mobility13: { value: 1 / 3, unit: length²/(energy time) }
  mobility23: { value: 1 / 3, unit: length²/(energy time) }
  fraction1: { value: 1 / 3, of: [x, y, z], unit: "1", description: "u₁ at the start, as a formula or a table" }
  fraction2: { value: 1 / 3, of: [x, y, z], unit: "1", description: u₂. The third component takes the rest }
  noise: { value: 0.05, min: 0, max: 1, unit: "1", description: Its amplitude in u₁ and u₂ }
  timeStep: { value: 0.01, min: 0, unit: time }
  interval: { value: 50, min: 0, unit: time, description: Between samples }
  duration: { value: 1800, min: 0, unit: time }

space: { grid: cells, size: size, dimensions: dimensions, walls: walls }
species: { u1: {}, u2: {}, u3: {} }

initial:
  - mixture: { fractions: { u1: fraction1, u2: fraction2 } }
  - noise: { amplitude: noise }

systems:
  - cahn-hilliard:
      temperature: temperature
      interactions: { u1-u2: interaction12, u1-u3: interaction13, u2-u3: interaction23 }
      gradientEnergy: gradientEnergy
      mobilities: { u1-u2: mobility12, u1-u3: mobility13, u2-u3: mobility23 }
      timeStep: timeStep

sample: { every: interval }
observe:
  - equilibrium-phases
  - linear-stability
  - readings
  - fractions
  - extremes
  - domain-size
  - structure-factor
  - droplets: { field: u1, above: 0.6 }
  - snapshot: { scale: 8 }
averages: false
trajectory: { every: interval }

until: duration
