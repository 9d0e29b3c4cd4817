# After Cho and Jacobs, "Interfacial effects determine nonequilibrium phase behaviors in chemically driven fluids",
# PNAS (2025). Energies are in k_BT, and the passive rate from inert to bonding sets the unit of time.
name: flex-theory
description: Coexistence of the chemically driven fluid in the fixed local environment approximation

parameters:
  deltaMu: { value: 2, unit: k_BT, description: Drive from bonding to inert }
  mobility: { value: 100, min: 0, unit: 1/time, description: Hops of a free molecule }
  bond: { value: -2.95, unit: k_BT, description: Energy between two bonding molecules }
  drivenRate: { value: 1, min: 0, unit: 1/time, description: Rate of the driven pathway }
  solveFor: { value: deltaF, choices: [deltaF, vapourDensity] }
  vapourDensity: { value: 0.05, min: 0, max: 1, description: "Far-field density, when solving for deltaF" }
  deltaF: { value: 1.7337, unit: k_BT, description: "Energy of the bonding state, when solving for vapourDensity" }
  radius: { value: 0, min: 0, unit: sites, description: Of a droplet; 0 for a flat interface }
  tension: { value: 1, unit: k_BT/site, description: Of a droplet's surface }
  radii: { value: [], unit: sites, description: "Of measured droplets, to fit the tension to" }
  densities: { value: [], description: Their far-field densities }
  weights:
    value: [0.36415, 0.27168, 0.36417]
    description: Shares of interface sites with 1, 2 and 3 bonding neighbours; the authors' data for this bond energy

observe:
  - flex:
      deltaMu: deltaMu
      mobility: mobility
      bond: bond
      drivenRate: drivenRate
      solveFor: solveFor
      vapourDensity: vapourDensity
      deltaF: deltaF
      radius: radius
      tension: tension
      radii: radii
      densities: densities
      weights: weights

trajectory: false
until: 0
