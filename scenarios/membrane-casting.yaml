# After Lee, Krantz and Hwang, "A model for wet-casting polymeric membranes incorporating nonequilibrium interfacial dynamics,
# vitrification and convection" (2010): water (1), acetone (2) and cellulose acetate (3). The start, the thickness and the bath's
# diffusivity are the paper's. It omits the rest, so the densities, molar masses, χ and frictions are stand-ins, not fitted to anything.
name: membrane-casting
description: A film of polymer solution is dipped into a nonsolvent, and heads for the binodal

parameters:
  nonsolvent: { value: 0, min: 0, max: 1, unit: mass fraction, description: In the film at the start }
  solvent: { value: 0.85, min: 0, max: 1, unit: mass fraction }
  thickness: { value: 75 µm, min: 0, unit: cm }
  density1: { value: 1, min: 0, unit: g/cm³ }
  density2: { value: 0.79, min: 0, unit: g/cm³ }
  density3: { value: 1.31, min: 0, unit: g/cm³ }
  molarMass1: { value: 18, min: 0, unit: g/mol }
  molarMass2: { value: 58.08, min: 0, unit: g/mol }
  molarMass3: { value: 40000, min: 0, unit: g/mol }
  chi12: { value: 1, unit: "1" }
  chi13: { value: 1.4, unit: "1" }
  chi23: { value: 0.5, unit: "1" }
  friction12:
    { value: 5e-5, of: [p], unit: cm²/s, description: "V₂/ζ₁₂, as a function of the polymer's volume fraction" }
  friction13: { value: 2e-5 * 10^(-3 * p), of: [p], unit: cm²/s, description: V₃/ζ₁₃ }
  friction23: { value: friction13, of: [p], unit: cm²/s, description: V₃/ζ₂₃ }
  interface:
    { value: equilibrium, choices: [equilibrium, held], description: "With the bath, or at a given composition" }
  heldNonsolvent: { value: 0.217, of: [T, t], unit: mass fraction }
  heldSolvent: { value: 0.395, of: [T, t], unit: mass fraction }
  bath: { value: 0, min: 0, max: 1, unit: mass fraction, description: The solvent far out in the bath }
  bathDiffusivity:
    value: 2e-4 * (w^4 - w^3 + w^2) - 6e-5 * w + 1e-5
    of: [w]
    unit: cm²/s
    description: As a function of the solvent's mass fraction
  bathActivity:
    value: (1 - x)^2 * (1.065 * (0.566 / (x + 0.566 * (1 - x)))^2 + 0.686 / (1 - x + 0.34 * x)^2)
    of: [x]
    unit: "1"
    description: "ln γ₂ by the paper's NRTL fit. It is only recorded, beside Flory and Huggins's"
  glassFraction:
    {
      value: 1,
      min: 0,
      max: 1,
      unit: mass fraction,
      description: Of polymer where the binodal meets the vitrification line,
    }
  cells: { value: 80, min: 3, unit: "1" }
  duration: { value: 2, min: 0, unit: s }
  interval: { value: duration / 200, min: 0, unit: s, description: Between samples }
  longestStep: { value: duration / 200, min: 0, unit: s, description: Where a formula depends on t }

systems:
  - wet-casting:
      start: [nonsolvent, solvent]
      thickness: thickness
      densities: [density1, density2, density3]
      molarMasses: [molarMass1, molarMass2, molarMass3]
      interactions: [chi12, chi13, chi23]
      frictions: [friction12, friction13, friction23]
      interface: interface
      held: [heldNonsolvent, heldSolvent]
      bath: bath
      bathDiffusivity: bathDiffusivity
      bathActivity: bathActivity
      glassFraction: glassFraction
      cells: cells
      longestStep: longestStep
      tolerance: 1e-6

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 10 * interval }
averages: false
trajectory: { every: 10 * interval }

until: duration
