# After Helfenritter and Kind, "Multi-Component Diffusion in the Vicinity of a Growing Crystal" (2022): Na₂SO₄ (1) and Na₂CO₃ (2)
# in water (3) at 20 °C. The data are the paper's, but the signs of the activity slopes are reconstructed.
name: crystal-film-diffusion
description: Two solutes diffuse, each driving the other, in a film on a growing crystal

parameters:
  massFraction1: { value: 0.162, min: 0, max: 1, unit: mass fraction, description: At the start }
  massFraction2: { value: 0.179, min: 0, max: 1, unit: mass fraction }
  molarMass1: { value: 0.142, min: 0, unit: kg/mol }
  molarMass2: { value: 0.106, min: 0, unit: kg/mol }
  molarMass3: { value: 0.018, min: 0, unit: kg/mol }
  diffusivity1: { value: 3e-10, of: [t, T], unit: m²/s, description: Its self-diffusivity }
  diffusivity2: { value: 3e-10, of: [t, T], unit: m²/s }
  diffusivity3: { value: 1e-9, of: [t, T], unit: m²/s }
  slope11: { value: 10.461, unit: "1", description: ∂ln γ₁/∂x₁ }
  slope12: { value: -11.021, unit: "1" }
  slope21: { value: -7.995, unit: "1" }
  slope22: { value: 8.813, unit: "1" }
  crossDiffusion: true
  bothCrystallise: { value: false, description: Whether solute 2 does too }
  saturation1: { value: "bothCrystallise ? 0.0179 : 0.0187", of: [t, T], unit: mole fraction }
  saturation2: { value: 0.0327, of: [t, T], unit: mole fraction }
  attachment1: { value: 7e-3, of: [t, T], unit: m/s }
  attachment2: { value: "bothCrystallise ? 7e-3 : 0", of: [t, T], unit: m/s }
  solvation1: { value: 10, min: 0, unit: "1", description: Molecules of solvent in a unit of its crystal }
  solvation2: { value: 0, min: 0, unit: "1" }
  thickness: { value: 150 µm, min: 0, unit: m, description: Of the film at the start }
  temperature: { value: 20 °C, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  cells: { value: 60, min: 3, unit: "1" }
  duration: { value: 100, min: 0, unit: s }
  interval: { value: duration / 200, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - crystal-film:
      massFractions: [massFraction1, massFraction2]
      molarMasses: [molarMass1, molarMass2, molarMass3]
      selfDiffusivities: [diffusivity1, diffusivity2, diffusivity3]
      activitySlopes: [[slope11, slope12], [slope21, slope22]]
      crossDiffusion: crossDiffusion
      saturations: [saturation1, saturation2]
      attachments: [attachment1, attachment2]
      solvations: [solvation1, solvation2]
      thickness: thickness
      cells: cells
      temperature: temperature
      longestStep: longestStep

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
