// Each case has its parameters, the threads that it can use out of three, and a hash. That pins a trajectory across versions of Node and of
// Ripen: it may change only together with the solver's revision.
const SMALL_FLUID = { mobility: 10, relax: 20, interval: 5 };
const SMALL_BOX = { particles: 600, relax: 0.004, interval: 0.002 };
export const CASES = {
  'active-emulsion': [
    [
      { ...SMALL_BOX, size: 10, mixing: 0.002, forming: 0.006, clients: 40, relax: 0.01, rate: 1 },
      3,
      '9f95ee060f37985e',
    ],
  ],
  'arrested-coarsening': [[{ size: 300, turnover: 0.001, relax: 20, interval: 20 }, 3, '3dc4bce794dac2cc']],
  'blume-capel': [
    [{ size: [301, 330], evaporation: 0.003 }, 3, '111a9460326eb1e1'],
    [{ size: 12, evaporation: 0.003, method: 'sequential' }, 1, 'aa65ed3fbde65080'],
    [{ size: 12, evaporation: 0.003, method: 'rejection-free' }, 1, '7b58a6d62a1a971e'],
  ],
  'driven-droplet': [[{ ...SMALL_FLUID, size: 40, vapour: 80 }, 1, '0ceaaee30f21c57a']],
  'driven-slab': [
    [{ ...SMALL_FLUID, length: 60, breadth: 12 }, 1, 'f839f8b74bc79bbc'],
    [
      {
        ...SMALL_FLUID,
        length: 1024,
        breadth: 144,
        width: 8,
        bond: -6,
        vapour: 100,
        interval: 100,
        method: 'kinetic-parallel',
      },
      3,
      '9cc5033a7b5af3f9',
    ],
  ],
  ising: [
    [{ size: [128, 600], field: 0.1, beta: 0.4, relax: 20 }, 3, '93b38ef9b645b92c'],
    [{ size: 10, beta: 0.4, relax: 20, method: 'rejection-free' }, 1, '29e368ceb292a39b'],
  ],
  'lj-droplet': [
    [SMALL_BOX, 3, 'c62053608e05c94c'],
    [{ ...SMALL_BOX, particles: 200, method: 'metropolis' }, 1, '6a77c34b8cefad2a'],
  ],
  'ternary-3d': [[{ size: [32, 32, 70] }, 3, '6ac4af5dd5979eac']],
  'uniform-fluid': [[SMALL_BOX, 3, 'ef13c9ca237cf293']],
};
/** Those that are solved once, and have no dynamics. */
export const THEORIES = ['encounter-theory', 'flex-theory'];

const SMALL_FLUX = { arrivals: 5, size: 16 };
const SMALL_CONE = { cells: 12, nucleationRate: '200 * (1 + t * x)', growthStep: 0.01, interval: 0.25 };
/** Those with clocks and observers of their own: parameters, two stops and the end, the threads used, an observer, and a hash if it is promised. */
export const OTHERS = {
  'batch-crystallizer': [[{ timeStep: 60, interval: 60 }, [420, 1200, 3000], 1, 'size-distribution']],
  'cahn-hilliard-dynamic-boundary': [
    [{ cells: 12, walls: 'all', width: 0.1 }, [0.003, 0.01, 0.024], 1, 'structure-factor'],
  ],
  'crystal-film-diffusion': [[{ cells: 6, saturation1: '0.0187 + 1e-4 * t' }, [0.37, 1, 5], 1, 'readings']],
  'cylinder-precipitate': [[{ cells: 8, mode: 'dissolution', supersaturation: 0.2 }, [0.37, 4, 20], 1, 'readings']],
  'density-gradient-theory': [[{ width: 6, spacing: 0.1 }, [30, 100, 5000], 1, 'extremes']],
  'dislocation-loops': [
    [{ surface: 'prescribed', supersaturation: 0, closure: 'saturating' }, [37.3, 700, 1800], 1, 'size-distribution'],
  ],
  dissolution: [[{ solubility: 't < 2 ? 5.3 : 7' }, [0.37, 2, 6], 1, 'readings']],
  interdiffusion: [[{ cells: 12 }, [3600, 36000, 108000], 1, 'droplets']],
  'kac-mixture': [[{ cells: 20, size: 6, evaporation: 1 }, [0.07, 0.2, 0.5], 1, 'droplets']],
  liesegang: [[{ length: 6, interval: 0.5 }, [0.585, 1, 3], 1, 'droplets']],
  'membrane-casting': [[{ cells: 12, interface: 'held' }, [0.0037, 0.3, 2], 1, 'readings']],
  'mixed-mode-precipitate': [[{ cells: 6 }, [37.3, 300, 900], 1, 'readings']],
  'nanopore-foaming': [[{ cells: 4, sealed: true }, [3.7e-9, 1e-3, 1], 1, 'readings']],
  nitriding: [[{ cells: 3 }, [37, 600, 900], 1, 'readings']],
  'precipitation-hardening': [
    [{ grains: 4, sizeSpread: 0.3, uncertainty: 0 }, [0.0034, 0.007, 0.012], 1, 'size-distribution'],
  ],
  'ternary-cahn-hilliard': [[{ cells: [65, 50], interval: 5 }, [0.73, 20.49, 25], 3, 'profile', '41655f24f87d202e']],
  'thin-membrane-curvature': [
    [{ shape: 'hemisphere', resolution: 20, pressure: 2000, degree: 2 }, [1, 2, 100], 1, 'snapshot'],
  ],
  'driven-nucleation': [
    [
      { ...SMALL_FLUX, density: 0.1, mobility: 10, target: 8, interval: 0.25 },
      [0.1, 1.7, 3],
      3,
      'fractions',
      'ed06c1ddd326de86',
    ],
  ],
  'interface-emission-kinetics': [
    [
      { solute: 50, grading: 0, largestSize: 200, stepsPerDecade: 20, volume: 10 },
      [0.37, 1, 5],
      1,
      'cluster-sizes',
      '2aa50768eb6efe0b',
    ],
    [{ grading: 0.1, stepsPerDecade: 20 }, [0.37, 1e3, 1e6], 1, 'cluster-sizes'],
  ],
  'ising-nucleation': [
    [{ ...SMALL_FLUX, field: 0.15 }, [0.1, 1.7, 3], 3, 'droplets', 'a30fdf40474d5fc6'],
    [{ ...SMALL_FLUX, field: 0.15, method: 'sublattice' }, [0.1, 1.7, 2], 3, 'energy', '01e604e11cc323e4'],
  ],
  'langer-nucleation': [
    [
      { temperature: 0.25, length: 12, spacing: 0.4, chains: 12, burnIn: 20, interval: 10 },
      [13, 47, 90],
      3,
      'escape-rate',
      'e5c59d5d74fe9f15',
    ],
  ],
  'time-cone': [
    [{ ...SMALL_CONE, method: 'wave', dimensions: 3 }, [0.37, 0.5, 1], 1, 'transformation'],
    [{ ...SMALL_CONE, method: 'wave' }, [0.37, 0.5, 1], 1, 'transformation'],
    [SMALL_CONE, [0.37, 0.5, 1], 1, 'transformation'],
  ],
};

/** Each case of a table, with its scenario's name first. */
export const rowsOf = (table) => Object.entries(table).flatMap(([name, cases]) => cases.map((each) => [name, ...each]));
