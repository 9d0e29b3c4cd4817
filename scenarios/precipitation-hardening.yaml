# After Singh, Ha, Vohra and Sharma, "A new crystal plasticity model incorporating precipitation strengthening to simulate tensile
# deformation behavior of AA2024 alloy" (2023). The precipitates, the solutes' contents, the shares and the ratios are the paper's.
# Its fitted constants are lost, so all others are stand-ins. They are no calibration of AA2024, and harden far more than it does.
# The run's time is the strain, so t in a formula or a table is the strain too.
name: precipitation-hardening
description: The tensile curve of an alloy with precipitates, as a material point and as a polycrystal

parameters:
  radius: { value: 1.78 nm, min: 0, unit: m, description: Of the precipitates }
  volumeFraction: { value: 0.005, min: 0, max: 1, unit: "1" }
  run: { value: "", description: A finished precipitation run to take those two from }
  atomicVolume: { value: 1.66e-29, min: 0, unit: m³, description: For a run of cluster dynamics }
  solubility: { value: 0, min: 0, max: 1, unit: mole fraction, description: For a run of cluster dynamics }
  temperature: { value: 298, of: [t], unit: K, description: "A number, a formula in t, or a table" }
  strainRate: { value: 0.001, of: [T, t], unit: 1/s }
  form: { value: elastic, choices: [elastic, rigid], description: Of the material point }
  activeSystems: { value: 8, min: 1, max: 12, unit: "1", description: Of the material point }
  orientationFactor: { value: sqrt(6), min: 1, unit: "1", description: Of the material point }
  grains: { value: 200, min: 0, unit: "1", description: "Of the polycrystal. With 0, it is left out" }
  orientations: { value: "", description: "A table of Bunge's angles in degrees, in place of random grains" }
  grainSize: { value: 20 µm, min: 0, unit: m, description: Sizes only weigh the grains }
  sizeSpread: { value: 0, min: 0, unit: "1", description: Of the logarithm of their sizes }
  copper: { value: 4.3, min: 0, unit: wt% }
  magnesium: { value: 1.5, min: 0, unit: wt% }
  copperCoefficient: { value: 8, min: 0, unit: MPa/wt%^(2/3) }
  magnesiumCoefficient: { value: 5, min: 0, unit: MPa/wt%^(2/3) }
  youngsModulus: { value: 70 GPa, min: 0, unit: MPa }
  shearModulus: { value: 26 GPa, of: [t, T], unit: MPa, description: μ }
  coldShearModulus: { value: 29 GPa, min: 0, unit: MPa, description: "μ₀, at 0 K" }
  burgers: { value: 0.286 nm, min: 0, unit: m }
  cutoff: { value: 0.572 nm, min: 0, unit: m, description: r₀ }
  referenceRate: { value: 1e6, min: 0, unit: 1/s, description: γ̇₀ }
  activationEnergy: { value: 3e-19, min: 0, unit: J, description: F₀ }
  obstacleStrength: { value: 30, min: 0, unit: MPa, description: τ̂₀ }
  p: { value: 0.5, min: 0, max: 1, unit: "1" }
  q: { value: 1.5, min: 0, max: 2, unit: "1" }
  taylor: { value: 0.3, min: 0, unit: "1", description: λ }
  latent: { value: 1.5, min: 0, unit: "1", description: ω₁ }
  selfReduction: { value: 1.2, unit: "1", description: ω₂ }
  edgeShare: { value: 0.5, min: 0, unit: "1", description: C_e }
  screwShare: { value: 0.5, min: 0, unit: "1", description: C_s }
  edgeStorage: { value: 0.014, min: 0, unit: "1", description: K_e }
  screwStorageRatio: { value: 2, min: 0, unit: "1", description: K_s/K_e }
  edgeAnnihilation: { value: 1 nm, min: 0, unit: m, description: d_e }
  screwAnnihilationRatio: { value: 5, min: 0, unit: "1", description: d_s/d_e }
  loopEfficiency: { value: 1, min: 0, max: 1, unit: "1", description: φ }
  startDensity: { value: 1e11, min: 0, unit: 1/m², description: ρ₀ }
  uncertainty: { value: 0.1, min: 0, unit: "1", description: The relative standard deviation of each ranked parameter }
  strainStep: { value: 2e-4, min: 0, unit: "1", description: Of the polycrystal }
  interval: { value: 0.001, min: 0, unit: "1", description: The strain between samples }
  strain: { value: 0.1, min: 0, unit: "1", description: At the end }

systems:
  - material-point:
      form: form
      activeSystems: activeSystems
      orientationFactor: orientationFactor
      uncertainties:
        referenceRate: uncertainty
        activationEnergy: uncertainty
        obstacleStrength: uncertainty
        p: uncertainty
        q: uncertainty
        edgeStorage: uncertainty
        edgeAnnihilation: uncertainty
      longestStep: strain / 200
      <<: &alloy
        radius: radius
        volumeFraction: volumeFraction
        run: run
        atomicVolume: atomicVolume
        solubility: solubility
        temperature: temperature
        strainRate: strainRate
        youngsModulus: youngsModulus
        shearModulus: shearModulus
        coldShearModulus: coldShearModulus
        burgers: burgers
        cutoff: cutoff
        referenceRate: referenceRate
        activationEnergy: activationEnergy
        obstacleStrength: obstacleStrength
        p: p
        q: q
        taylor: taylor
        latent: latent
        selfReduction: selfReduction
        edgeShare: edgeShare
        screwShare: screwShare
        edgeStorage: edgeStorage
        screwStorageRatio: screwStorageRatio
        edgeAnnihilation: edgeAnnihilation
        screwAnnihilationRatio: screwAnnihilationRatio
        loopEfficiency: loopEfficiency
        startDensity: startDensity
        solutes: [[copperCoefficient, copper], [magnesiumCoefficient, magnesium]]
  - polycrystal:
      when: grains > 0
      grains: grains
      orientations: orientations
      grainSize: grainSize
      sizeSpread: sizeSpread
      timeStep: strainStep
      <<: *alloy

sample: { every: interval }
observe:
  - readings: { tables: false }
  - readings: { values: false, every: 10 * interval }
  - size-distribution: { at: 0, when: grains > 0 }
averages: false
trajectory: { every: 20 * interval }

until: strain
