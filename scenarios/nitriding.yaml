# After León Cázares, Jiménez Ceniceros, Oseguera Peña and Castillo Aranguren, "Modeling surface processes and kinetics of compound
# layer formation during plasma nitriding of pure iron" (2014). The data are the paper's, at 803.15 K.
# It does not say when or how the sputtering slows, so rampEnd and the ramp's form are stand-ins.
name: nitriding
description: Two nitride layers grow on iron while its surface is sputtered away

parameters:
  method: { value: both, choices: [both, full, reduction] }
  temperature: { value: 803.15, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  surface: { value: 27.211, of: [T, t], unit: at.%, description: Nitrogen at the surface }
  epsilonLeast: { value: 24.46, of: [t, T], unit: at.% }
  gammaMost: { value: 19.959, of: [t, T], unit: at.% }
  gammaLeast: { value: 19.649, of: [t, T], unit: at.% }
  ferriteMost: { value: 0.28, of: [t, T], unit: at.% }
  far: { value: 0, min: 0, unit: at.%, description: Deep in the ferrite }
  epsilonDiffusivity: { value: 1.7385e-14, of: [t, T], unit: m²/s }
  gammaDiffusivity: { value: 1.1525e-13, of: [t, T], unit: m²/s }
  ferriteDiffusivity: { value: 5.6646e-12, of: [t, T], unit: m²/s }
  earlySputtering: { value: 3.998e-10, min: 0, unit: m/s, description: "β₁, of bare iron" }
  lateSputtering: { value: 1.3889e-10, min: 0, unit: m/s, description: "β₂, of the nitride" }
  startTime: { value: 120, min: 0, unit: s, description: "t₀, when the layers have their first thicknesses" }
  rampEnd: { value: 600, min: 0, unit: s, description: t₁ }
  ramp: { value: "min(1, max(0, (t - startTime) / (rampEnd - startTime)))", of: [t], unit: "1", description: Derived }
  sputtering:
    value: earlySputtering + (lateSputtering - earlySputtering) * ramp^2 * (3 - 2 * ramp)
    of: [T, t]
    unit: m/s
    description: A formula or a table
  epsilon: { value: 0.1 µm, min: 0, unit: m, description: Its thickness at t₀ }
  gamma: { value: 1 µm, min: 0, unit: m }
  zone: { value: 1 mm, min: 0, unit: m, description: How deep the ferrite has nitrogen then }
  cells: { value: 16, min: 3, unit: "1", description: In each nitride. The ferrite has five times as many }
  duration: { value: 10 h, min: 0, unit: s }
  interval: { value: duration / 200, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - moving-boundary:
      when: method != 'reduction'
      position: earlySputtering * startTime
      surface: surface
      erosion: sputtering
      layers:
        - { name: epsilon, thickness: epsilon, diffusivity: epsilonDiffusivity, outer: epsilonLeast, cells: cells }
        - {
            name: gamma,
            thickness: gamma,
            diffusivity: gammaDiffusivity,
            inner: gammaMost,
            outer: gammaLeast,
            cells: cells,
          }
        - {
            name: ferrite,
            endless: true,
            thickness: zone,
            diffusivity: ferriteDiffusivity,
            inner: ferriteMost,
            far: far,
            cells: 5 * cells,
          }
      startTime: startTime
      temperature: temperature
      longestStep: longestStep
  - nitriding-reduction:
      when: method != 'full'
      surface: surface
      limits: [epsilonLeast, gammaMost, gammaLeast, ferriteMost]
      far: far
      diffusivities: [epsilonDiffusivity, gammaDiffusivity, ferriteDiffusivity]
      thicknesses: [epsilon, gamma, zone]
      erosion: sputtering
      startTime: startTime
      temperature: temperature
      longestStep: longestStep

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
