# After Fries, Berthin, Jardat, Illien and Dahirel, "Control of encounter kinetics by chemically active droplets".
# Lengths are in particle diameters, energies in k_BT, and times in diameter²/D.
name: active-emulsion
description: Droplets whose size and turnover a chemical drive selects, and how soon two molecules meet among them

parameters:
  deltaW: { value: 0, unit: k_BT, description: "Energy of B, which attracts, over A, which does not" }
  deltaMu: { value: 7, unit: k_BT, description: Drive from B to A }
  clients: { value: 0, min: 0, description: Crowders that become clients once the droplets have formed }
  clientDeltaW: { value: -6, unit: k_BT, description: The same as deltaW for the clients }
  clientDeltaMu: { value: 12, unit: k_BT, description: The same as deltaMu for the clients }
  rate: { value: 0.01, min: 0, unit: 1/time, description: k₀ of both pathways }
  densityFactor:
    value: 1
    min: 0
    description: What turns the local number density into φ; 1 as printed, or pi/6 for a volume fraction
  fullCount:
    value: 0.74 * 2/3 * pi * (2.5^3 + 3^3) / densityFactor
    min: 0
    description: With so many neighbours within 2.5, only the active pathway is left
  particles: { value: 8000, min: 1, description: "In all; a twentieth start as A, and a fifth as B" }
  size: { value: 34.729 * (particles / 8000)^(1/3), min: 0, unit: σ, description: Side of the box; volume fraction 0.1 }
  timeStep: { value: 2e-4, min: 0, unit: time }
  reactionSteps:
    value: "max(abs(deltaMu), clients > 0 ? abs(clientDeltaMu) : 0) > 10 ? 10 : 100"
    min: 1
    description: Steps between two turns of the reactions; 100, or 10 under a strong drive
  attraction: { value: lennard-jones, choices: [lennard-jones, wca], description: Between B and the clients' B }
  depth: { value: 2, min: 0, unit: k_BT, description: Of that potential }
  mixing: { value: 20, min: 0, unit: time, description: The first stage has no attraction and no reactions }
  forming: { value: 480, min: 0, unit: time, description: "In the second, the droplets form" }
  relax:
    value: "mixing + forming + (clients > 0 ? 100 : 0)"
    min: 0
    unit: time
    description: Averages and encounters cover the time after this
  encounters: { value: particles <= 80000 || clients > 0, description: Whether to follow pairs after relax }
  followedA:
    { value: "clients > 0 ? 'clientA' : 'A'", description: One state of those whose stays and encounters count }
  followedB: { value: "clients > 0 ? 'clientB' : 'B'", description: "The other; the clients, if there are any" }
  interval: { value: 0.2, min: 0, unit: time, description: Time between samples }

space: { box: size }
species:
  A: { color: "#e69f00" }
  B: { energy: deltaW, color: "#0072b2" }
  C: { color: "#bbbbbb" }
  clientA: { color: "#cc79a7" }
  clientB: { energy: clientDeltaW, color: "#009e73" }
pairs:
  B-B: { potential: attraction, epsilon: depth }
  B-clientB: { potential: attraction, epsilon: depth }
  clientB-clientB: { potential: attraction, epsilon: depth }
  default: { potential: wca }
timeStep: timeStep
reactionSteps: reactionSteps

initial:
  - lattice:
      kind: fcc
      counts:
        A: round(particles / 20)
        B: round(particles / 5)
        C: particles - round(particles / 20) - round(particles / 5)

stages:
  - { name: mixing, duration: "max(mixing, timeStep)", set: { attraction: wca, depth: 1 } }
  - { name: forming, duration: "max(forming, timeStep)" }
  - { name: steady }

systems:
  - brownian
  - reaction:
      name: passive
      rule: B <-> A
      rate: rate
      form: symmetric
      prefactor: 1 - min(1, count() / fullCount)
      radius: 2.5
      during: [forming, steady]
  - reaction:
      name: active
      rule: B <-> A
      rate: rate
      form: symmetric
      drive: deltaMu
      prefactor: min(1, count() / fullCount)
      radius: 2.5
      during: [forming, steady]
  - convert:
      species: C
      into: clientB
      count: clients
      at: max(mixing, timeStep) + max(forming, timeStep)
      when: clients > 0
  - reaction:
      name: clientPassive
      rule: clientB <-> clientA
      rate: rate
      form: symmetric
      prefactor: 1 - min(1, count() / fullCount)
      radius: 2.5
      during: steady
      when: clients > 0
  - reaction:
      name: clientActive
      rule: clientB <-> clientA
      rate: rate
      form: symmetric
      drive: clientDeltaMu
      prefactor: min(1, count() / fullCount)
      radius: 2.5
      during: steady
      when: clients > 0

sample: { every: interval }
observe:
  - energy
  - counts
  - entropy-production
  - droplets: { species: [B, clientB], minSize: 35, reportEvery: 500 }
  - exit-flux: { species: [B, clientB], minSize: 35 }
  - droplet-diffusion: { species: [B, clientB], minSize: 35, follow: [A, B, clientA, clientB] }
  - residence:
      species: [B, clientB]
      minSize: 35
      shortestStay: 5
      follow: [followedA, followedB]
  - encounters: { species: [followedA, followedB], when: encounters }
  - snapshot: { species: [A, B, clientA, clientB], every: 100 }
trajectory: { every: 20 }

until: relax + 1500
