# After Wang, Jiao, Conley and Glimm, "On the curvature effect of thin membranes" (2013). The defaults are the paper's torus.
name: thin-membrane-curvature
description: The curvature and stress of a membrane and the pressure that it holds, or its shape under a pressure

parameters:
  mesh: { value: "", description: "An OBJ, PLY or STL file of the surface at rest, in place of a shape" }
  deformedMesh: { value: "", description: "The same faces, deformed" }
  scale: { value: 1, min: 0, unit: m, description: The length of those files' unit }
  shape: { value: torus, choices: [torus, sphere, hemisphere, cylinder] }
  radius: { value: "shape == 'torus' ? 0.3 : 1", min: 0, unit: m, description: "At rest. Of a torus, that of its tube" }
  deformedRadius: { value: "pressure ? radius : radius * (shape == 'torus' ? 32 / 30 : 1.05)", min: 0, unit: m }
  ringRadius: { value: 1, min: 0, unit: m, description: Of a torus at rest }
  deformedRingRadius: { value: "pressure ? ringRadius : 1.05 * ringRadius", min: 0, unit: m }
  length: { value: 2 * radius, min: 0, unit: m, description: Of a cylinder }
  stretch: { value: [1, 1, 1], min: 0, unit: "1", description: "Along x, y and z. It makes a sphere an ellipsoid" }
  resolution: { value: 48, min: 6, unit: "1", description: Edges round the radius }
  modulus: { value: 100 kN/m, min: 0, unit: N/m, description: Young's modulus times the thickness }
  poisson: { value: 0.2, min: -1, max: 1, unit: "1" }
  tension: { value: 0, unit: N/m, description: An isotropic stress on top of the elastic one }
  degree: { value: 4, min: 2, max: 6, unit: "1", description: Of the polynomials that are fitted }
  pressure: { value: 0, unit: Pa, description: "If it is not 0, the shape that holds it is sought" }

space: { mesh: triangles }

initial:
  - import: { file: mesh, deformed: deformedMesh, scale: scale, when: mesh != '' }
  - shape:
      kind: shape
      radius: radius
      deformedRadius: deformedRadius
      ringRadius: ringRadius
      deformedRingRadius: deformedRingRadius
      length: length
      stretch: stretch
      resolution: resolution
      when: mesh == ''

systems:
  - inflation: { pressure: pressure, modulus: modulus, poisson: poisson, tension: tension, when: pressure != 0 }
  - membrane: { modulus: modulus, poisson: poisson, tension: tension, degree: degree }

sample: { every: 1 }
observe:
  - readings
  - snapshot
trajectory: { every: 1 }

until: "pressure ? 100 : 0"
