# After Liu and Yamamoto, "On the multiple hyperbolic systems modeling phase transformation kinetics" (2013), and Cahn's model.
# Lengths and times may be in any units, used throughout.
name: time-cone
description: The transformed fraction when nucleation is not uniform, beside grains that nucleate and grow at random

parameters:
  dimensions: { value: 2, min: 1, max: 3 }
  size: { value: 1, min: 0, unit: length, description: "Side of the periodic box, or a list of sides" }
  cells:
    { value: "dimensions == 3 ? 32 : dimensions == 2 ? 128 : 1024", min: 1, description: "Along each axis, or a list" }
  nucleationRate:
    value: 5 * 10^dimensions * (1 + 0.9 * cos(2 * pi * x))
    of: [x, y, z, t]
    unit: 1/(volume time)
    description: α, as a formula or a table
  growthSpeed: { value: 0.1, of: [t], unit: length/time, description: "ρ, as a formula or a table" }
  duration: { value: 1, min: 0, unit: time }
  method: { value: fourier, choices: [fourier, wave] }
  growthStep: { value: 0.001, min: 0, unit: length, description: The wave solver's step }
  clockStep: { value: duration / 10000, min: 0, unit: time, description: Between the samples of the speed }
  timeStep: { value: duration / 20, min: 0, unit: time, description: The rate and the speed are smooth over this }
  interval: { value: duration / 20, min: 0, unit: time, description: Time between samples }
  grains: { value: true, description: Whether to run the stochastic twin too }

space: { grid: cells, size: size, dimensions: dimensions }

systems:
  - time-cone:
      nucleationRate: nucleationRate
      growthSpeed: growthSpeed
      clockStep: clockStep
      timeStep: timeStep
      method: method
      growthStep: growthStep
  - grains:
      nucleationRate: nucleationRate
      growthSpeed: growthSpeed
      clockStep: clockStep
      timeStep: timeStep
      when: grains

sample: { every: interval }
observe:
  - transformation
trajectory: { every: interval }

until: duration
