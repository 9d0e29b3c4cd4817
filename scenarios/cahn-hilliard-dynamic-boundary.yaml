# After Metzger, "An efficient and convergent finite element scheme for Cahn–Hilliard equations with dynamic boundary
# conditions", and Liu and Wu's model. All is dimensionless. The values are our own stand-ins, not the paper's.
name: cahn-hilliard-dynamic-boundary
description: A mixture demixes between walls that demix too, and keep their own mass

parameters:
  dimensions: { value: 2, min: 1, max: 3, unit: "1" }
  size: { value: 1, min: 0, unit: length, description: "Side of the box, or a list" }
  cells: { value: "dimensions == 3 ? 16 : 64", min: 1, unit: "1", description: "Along each axis, or a list" }
  walls: { value: "dimensions == 1 ? 'x' : 'y'", choices: [all, x, y, z], description: The axes that are not periodic }
  wall: { value: cahn-hilliard, choices: [cahn-hilliard, allen-cahn], description: Whether a wall keeps its mass }
  mobility: { value: 0.01, min: 0, unit: length²/(energy time), description: m }
  wallMobility: { value: 0.02, min: 0, unit: length²/(energy time), description: m_Γ }
  tension: { value: 2, min: 0, unit: energy, description: σ }
  width: { value: 0.04, min: 0, unit: length, description: δ }
  wallWidth: { value: 0.04, min: 0, unit: length, description: δ_Γ }
  wallStiffness: { value: 1, min: 0, unit: energy, description: κ }
  potential: { value: [0.25, 0, -0.5, 0, 0.25], unit: "1", description: "F, as coefficients from the lowest power up" }
  wallPotential: { value: [0.25, 0, -0.5, 0, 0.25], unit: "1", description: G }
  start: { value: 0, of: [x, y, z], unit: "1", description: "φ at the start, as a formula or a table" }
  noise: { value: 0.1, min: 0, unit: "1", description: Its amplitude }
  timeStep: { value: 0.001, min: 0, unit: time, description: τ }
  interval: { value: 10 * timeStep, min: 0, unit: time, description: Between samples }
  duration: { value: 0.5, min: 0, unit: time }

space: { grid: cells, size: size, dimensions: dimensions, walls: walls, halfCells: true }
fields: [phi]

initial:
  - set: { values: { phi: start } }
  - noise: { amplitude: noise }

systems:
  - dynamic-boundary:
      wall: wall
      mobility: mobility
      wallMobility: wallMobility
      tension: tension
      width: width
      wallWidth: wallWidth
      wallStiffness: wallStiffness
      potential: potential
      wallPotential: wallPotential
      timeStep: timeStep

sample: { every: interval }
observe:
  - readings
  - extremes: { fields: [phi] }
  - domain-size
  - droplets: { field: phi, above: 0 }
  - profile: { through: [0, 0, 0], fields: [phi, potential.wall], as: lower }
  - snapshot: { scale: 8 }
averages: false
trajectory: { every: interval }

until: duration
