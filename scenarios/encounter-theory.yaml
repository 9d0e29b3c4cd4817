# After Fries, Berthin, Jardat, Illien and Dahirel, "Control of encounter kinetics by chemically active droplets".
# Lengths are in particle diameters, energies in k_BT, and times in diameter²/D.
name: encounter-theory
description: How soon two molecules meet among droplets, from a five-state master equation

parameters:
  droplets: { value: 4, min: 0, description: Their mean number }
  dropletVolume: { value: 200, min: 0, unit: σ³ }
  volume: { value: 34.729^3, min: 0, unit: σ³, description: Of the box }
  diffusionInside: { value: 0.05, min: 0, unit: σ²/time }
  diffusionOutside: { value: 0.8, min: 0, unit: σ²/time }
  residenceTime: { value: 300, min: 0, unit: time, description: Mean stay in a droplet }
  entryTime: { value: 400, min: 0, unit: time, description: To enter one given droplet }
  radius: { value: 1, min: 0, unit: σ, description: Within which two particles meet }
  run: { value: "", description: "A finished run, whose measurements replace all of those but the radius" }

observe:
  - five-state:
      droplets: droplets
      dropletVolume: dropletVolume
      volume: volume
      diffusionInside: diffusionInside
      diffusionOutside: diffusionOutside
      residenceTime: residenceTime
      entryTime: entryTime
      radius: radius
      run: run

trajectory: false
until: 0
