# After Doshi and Simon, "Modeling nanoporosity development in polymer films for low-k applications" (2005): CO₂ in PMMA.
# The data are the paper's. Its law for D gives about 0.1 m²/s at the start, so the earliest times are only formal.
name: nanopore-foaming
description: A bubble grows in a vented polymer film, until the gas has left and the polymer is glassy

parameters:
  sealed: { value: false, description: Whether the shell keeps its gas }
  temperature: { value: 358, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  saturationPressure: { value: 6.895e7, min: 0, unit: Pa, description: Before the venting }
  pressure: { value: 1.013e5, of: [T, t], unit: Pa, description: After it }
  radius: { value: 1 nm, min: 0, unit: m, description: Of the bubble at the start }
  shellRadius: { value: 2 nm, min: 0, unit: m }
  filmThickness: { value: 10 µm, min: 0, unit: m }
  height: { value: 0.5, min: 0, max: 1, unit: "1", description: "Of the bubble, as a share of the film" }
  henry: { value: 1e-9, of: [t, T], unit: 1/Pa }
  surfaceTension: { value: 0.028, min: 0, unit: N/m }
  density: { value: 1169, min: 0, unit: kg/m³ }
  molarMass: { value: 0.04401, min: 0, unit: kg/mol, description: Of the gas }
  permittivity: { value: 2.7, min: 1, unit: "1", description: The polymer's dielectric constant }
  glassTemperature: { value: 378, min: 0, unit: K, description: Of the polymer }
  gasGlassTemperature: { value: 127, min: 0, unit: K }
  wlfFactor: { value: 17.44, min: 0, unit: "1", description: C₁ }
  wlfOffset: { value: 51.6, min: 0, unit: K, description: C₂ }
  viscosity: { value: 1e12, min: 0, unit: Pa s, description: At T_g }
  relaxationTime: { value: 100, min: 0, unit: s, description: At T_g }
  diffusivity: { value: 1e-10, min: 0, unit: m²/s, description: At T_g }
  cells: { value: 24, min: 3, unit: "1", description: In the shell }
  duration: { value: "sealed ? 1e6 : 1", min: 0, unit: s }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - foaming:
      radius: radius
      shellRadius: shellRadius
      saturationPressure: saturationPressure
      pressure: pressure
      henry: henry
      surfaceTension: surfaceTension
      density: density
      molarMass: molarMass
      permittivity: permittivity
      sealed: sealed
      filmThickness: filmThickness
      height: height
      glassTemperature: glassTemperature
      gasGlassTemperature: gasGlassTemperature
      wlfFactor: wlfFactor
      wlfOffset: wlfOffset
      viscosity: viscosity
      relaxationTime: relaxationTime
      diffusivity: diffusivity
      temperature: temperature
      cells: cells
      longestStep: longestStep
      tolerance: 1e-6

observe:
  - readings: { tables: false, perDecade: 10, from: 1e-12 }
  - readings: { values: false, perDecade: 1, from: 1e-12 }
averages: false
trajectory: { perDecade: 1, from: 1e-12 }

until: duration
