# After Mu, Frank, Alpak and Chapman, "Stabilized density gradient theory algorithm for modeling interfacial properties of
# pure and mixed systems" (2016), with the PC-SAFT of Gross and Sadowski (2001). The defaults are n-hexane.
# For a mixture, give each of the first four parameters a list, with a number for each component.
name: density-gradient-theory
description: Coexisting phases, the density profiles between them, and their surface tension

parameters:
  segments: { value: 3.0576, min: 1, unit: "1", description: m }
  diameters: { value: 3.7983, min: 0, unit: Å, description: σ of a segment }
  wellDepths: { value: 236.77, min: 0, unit: K, description: ε/k_B }
  influences: { value: 35.575e-20, min: 0, unit: J m⁵/mol², description: v }
  corrections: { value: 0, max: 1, unit: "1", description: "kᵢⱼ for the pairs 12, 13, …, 23, …" }
  influenceCorrections: { value: 0, max: 1, unit: "1", description: βᵢⱼ }
  temperature: { value: 352.49, min: 0, unit: K }
  pressure: { value: 60 bar, min: 0, unit: Pa, description: Of a mixture. A pure fluid is at its vapour pressure }
  feed: { value: [], min: 0, unit: "1", description: The overall amount of each component. Three or more need it }
  width: { value: 15, min: 0, unit: nm, description: Of the domain }
  spacing: { value: 0.04, min: 0, unit: nm }
  timeStep: { value: 10, min: 0, unit: pseudo-time, description: Δs }
  tolerance: { value: 0.001, min: 0, unit: mol/m³, description: The mean change in a step at which it has converged }
  mostSteps: { value: 5000, min: 0, unit: steps }

space: { grid: round(width / spacing), size: width, walls: x, halfCells: true, unit: nm }

systems:
  - density-gradient:
      segments: segments
      diameters: diameters
      wellDepths: wellDepths
      influences: influences
      corrections: corrections
      influenceCorrections: influenceCorrections
      temperature: temperature
      pressure: pressure
      feed: feed
      timeStep: timeStep
      tolerance: tolerance

observe:
  - readings: { every: timeStep }
  - profile: { perDecade: 2 }

until: mostSteps * timeStep
