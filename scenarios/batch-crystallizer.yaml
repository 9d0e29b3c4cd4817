# After Parisi and Chianese, "Semiempirical Model of a Batch Crystallizer" (2003): potassium sulfate in water. The defaults are its run C.
# The paper omits water, density, shapeFactor, fragmentShape, smallestFragment, nucleationTime and the cut-offs of g. Those are stand-ins.
name: batch-crystallizer
description: A cooled batch, in which crystals nucleate, grow at scattered rates, and chip

parameters:
  startTemperature: { value: 42 °C, min: 0, unit: K }
  coolingRate: { value: 7 K/h, unit: K/s }
  temperature:
    { value: startTemperature - coolingRate * t, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  solubility:
    value: "T < 316.95 ? 0.074 + 1.88e-3 * (T - 273.15) : 0.088 + 1.56e-3 * (T - 273.15)"
    of: [t, T]
    unit: kg/kg
    description: Salt for a kg of water
  concentration: { value: 0.153, min: 0, unit: kg/kg, description: At the start }
  seedMass: { value: 9.93e-4, min: 0, unit: kg/kg }
  smallestSeed: { value: 300 µm, min: 0, unit: m }
  largestSeed: { value: 355 µm, min: 0, unit: m }
  water: { value: 13.5, min: 0, unit: kg }
  density: { value: 2662, min: 0, unit: kg/m³, description: Of a crystal }
  shapeFactor: { value: 0.6, min: 0, unit: "1", description: k_V }
  growthConstant: { value: 110, min: 0, unit: m/s, description: k_G }
  activationEnergy: { value: 40400, min: 0, unit: J/mol }
  growthOrder: { value: 2, min: 0, unit: "1" }
  nucleationRate: { value: 1.4e10, min: 0, unit: 1/s, description: "k_n, for the vessel" }
  secondary: { value: 0.4, min: 0, unit: "1", description: α }
  nucleationOrder: { value: 6, min: 0, unit: "1", description: i }
  nucleationTime: { value: 0, min: 0, unit: s, description: t_n }
  attritionRate: { value: 1e8, min: 0, unit: 1/(s m³), description: k_F }
  fragmentSlowing: { value: 0.2, min: 0, unit: "1", description: r_g }
  fragmentExponent: { value: -2.96, unit: "1", description: m }
  smallestFragment: { value: 2 µm, min: 0, unit: m }
  largestFragment: { value: 150 µm, min: 0, unit: m }
  seedShape: { value: 50, min: 3, unit: "1", description: k of the seeds' growth rates }
  nucleusShape: { value: 5, min: 3, unit: "1" }
  fragmentShape: { value: 5, min: 3, unit: "1" }
  fastestSeed: { value: 2.5, min: 1, unit: "1", description: g_max of the seeds }
  fastest: { value: 5, min: 1, unit: "1", description: g_max of the others. The mean size depends on it }
  finesSize: { value: 255 µm, min: 0, unit: m }
  timeStep: { value: 10, min: 0, unit: s }
  interval: { value: 6 * timeStep, min: 0, unit: s, description: Between samples }
  duration: { value: 2 h, min: 0, unit: s }

systems:
  - crystallizer:
      temperature: temperature
      solubility: solubility
      concentration: concentration
      water: water
      density: density
      shapeFactor: shapeFactor
      growth: { constant: growthConstant, activation: activationEnergy, order: growthOrder }
      seeds: { mass: seedMass, smallest: smallestSeed, largest: largestSeed, shape: seedShape, fastest: fastestSeed }
      nuclei:
        {
          rate: nucleationRate,
          secondary: secondary,
          order: nucleationOrder,
          from: nucleationTime,
          shape: nucleusShape,
          fastest: fastest,
        }
      fragments:
        rate: attritionRate
        slowing: fragmentSlowing
        exponent: fragmentExponent
        smallest: smallestFragment
        largest: largestFragment
        shape: fragmentShape
        fastest: fastest
      finesSize: finesSize
      timeStep: timeStep

sample: { every: interval }
observe:
  - readings
  - size-distribution: { every: 20 * interval }
averages: false
trajectory: { every: 20 * interval }

until: duration
