# After Gao, "Studying Dissolution with a Model Integrating Solid-Liquid Interface Kinetics and Diffusion Kinetics" (2012).
# The defaults are its dipyridamole powder. D/h is inferred from its k₂. The values for an acid are stand-ins.
name: dissolution
description: A solid dissolves in a stirred liquid, and may overshoot its solubility

parameters:
  solubility: { value: 5.3, of: [t, T], unit: µg/mL, description: C_s }
  initialFlux: { value: 0.78, min: 0, unit: µg/(min cm²), description: J₀ }
  precipitationRate: { value: 0.093, of: [t, T], unit: 1/min, description: k_p }
  transferCoefficient: { value: 0.86 / (9.75 * 0.99), of: [T, t], unit: cm/min, description: D/h }
  specificArea: { value: 9.75, min: 0, unit: cm²/mg }
  loading: { value: 0.99, min: 0, unit: mg/mL }
  areaPerVolume: { value: specificArea * loading, of: [T, t], unit: cm²/mL, description: S/V }
  start: { value: 0, min: 0, unit: µg/mL, description: B₀ }
  temperature: { value: 37 °C, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  acid: { value: false, description: Whether the solid is a weak acid }
  pKa: { value: 4.5, unit: "1" }
  interfacePH: { value: 5.5, unit: "1" }
  bulkPH: { value: 6, unit: "1" }
  anionRatio: { value: 0.75, min: 0, unit: "1", description: The anion's D/h over the acid's }
  filmThickness: { value: 42 µm, min: 0, unit: cm, description: "h, for the film in full. With 0, that is left out" }
  measured: { value: "", description: A CSV file of times and concentrations to fit }
  fitSolubility: false
  fitFlux: true
  fitRate: true
  fitTransfer: false
  duration: { value: 60, min: 0, unit: min }
  interval: { value: duration / 240, min: 0, unit: min, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: min, description: Where a formula depends on t }

systems:
  - dissolution:
      acid: acid
      pKa: pKa
      interfacePH: interfacePH
      bulkPH: bulkPH
      anionRatio: anionRatio
      tolerance: 1e-9
      <<: &solid
        solubility: solubility
        initialFlux: initialFlux
        precipitationRate: precipitationRate
        transferCoefficient: transferCoefficient
        areaPerVolume: areaPerVolume
        start: start
        measured: measured
        fit:
          {
            solubility: fitSolubility,
            initialFlux: fitFlux,
            precipitationRate: fitRate,
            transferCoefficient: fitTransfer,
          }
        temperature: temperature
        longestStep: longestStep
  - dissolution-film:
      when: filmThickness > 0 && !acid
      thickness: filmThickness
      <<: *solid

sample: { every: interval }
observe:
  - readings
averages: false
trajectory: { every: 20 * interval }

until: duration
