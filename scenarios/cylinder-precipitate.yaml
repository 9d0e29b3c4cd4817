# After Seki and Hayashi, "A New Approximate Solution for Diffusional Growth and Dissolution of Cylindrical Precipitates" (2022).
# The paper names no alloy. The diffusivity and the radius are stand-ins, chosen so that radius²/D is one second.
name: cylinder-precipitate
description: A rod grows or dissolves by diffusion, by an approximation and by the full solution

parameters:
  mode: { value: growth, choices: [growth, dissolution] }
  shape: { value: cylinder, choices: [plane, cylinder, sphere], description: The approximation is only for a cylinder }
  supersaturation: { value: 0.1, min: 0, unit: "1", description: "Ω, which sets the next three unless they are given" }
  precipitate: { value: 1, min: 0, unit: concentration, description: c_p }
  interface:
    value: "mode == 'growth' ? 0 : precipitate * supersaturation / (1 + supersaturation)"
    min: 0
    unit: concentration
    description: c_m
  far:
    value: "max(0, interface + (mode == 'growth' ? 1 : -1) * supersaturation * (precipitate - interface))"
    min: 0
    unit: concentration
    description: c_∞
  diffusivity: { value: 1e-14, of: [t, T], unit: m²/s }
  temperature: { value: 800, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  radius:
    value: "mode == 'growth' ? 1e-12 : 1e-7"
    min: 0
    unit: m
    description: At the start. Growth is from a seed that is as good as nothing
  cells: { value: 160, min: 3, unit: "1" }
  duration:
    {
      value: "mode == 'growth' ? 10 : 1 + (shape == 'plane' ? 1 / supersaturation + 1 : 2 - ln(supersaturation / (1 + supersaturation))) / supersaturation",
      min: 0,
      unit: s,
    }
  interval: { value: duration / 200, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - moving-boundary:
      shape: shape
      position: radius
      core: precipitate
      layers:
        - {
            name: matrix,
            endless: true,
            thickness: radius / 100,
            diffusivity: diffusivity,
            concentration: far,
            inner: interface,
            cells: cells,
          }
      temperature: temperature
      longestStep: longestStep
  - cylinder-approximation:
      precipitate: precipitate
      interface: interface
      far: far
      radius: radius
      diffusivity: diffusivity
      temperature: temperature
      longestStep: longestStep
      when: shape == 'cylinder'

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
