// Every format, against a reader or a writer that is not ours.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { exportRun, importRun, run } from '../../tools/library/index.js';
import { framesOf, imported, largestGap, SPACES } from '../support/exchange.js';
import { readTable, scratch } from '../support/files.js';
import { fluid } from '../support/particles.js';
import { mixture } from '../support/scenarios.js';
import { lammps, python } from './programs.js';

// Each gives, for every frame, the time, the species' names, and the positions unwrapped from the corner of the box.
const READERS = {
  xyz: `
import ase.io
result = [[a.info['Time'], list(a.arrays['name']), a.positions + a.arrays['image'] @ a.cell[:]] for a in ase.io.read(args[0], ':', format='extxyz')]`,
  gsd: `
import gsd.hoomd
result = []
for f in gsd.hoomd.open(args[0], 'rb'):
    f.validate()
    x, y, z, xy = f.configuration.box[:4].astype(float)
    cell = np.array([[x, 0, 0], [xy * y, y, 0], [0, 0, z]])
    fractions = f.particles.position @ np.linalg.pinv(cell)
    assert (fractions > -0.50001).all() and (fractions < 0.5).all() and (f.configuration.dimensions == 2) == (z == 0)
    result.append([f.log['time'][0], [f.particles.types[t] for t in f.particles.typeid], f.particles.position + (f.particles.image + 0.5) @ cell])`,
  vtk: `
import os, xml.etree.ElementTree as xml
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.util.numpy_support import vtk_to_numpy
result = []
for entry in xml.parse(os.path.join(args[0], 'trajectory.pvd')).iter('DataSet'):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(os.path.join(args[0], entry.get('file')))
    reader.Update()
    data, centres = reader.GetOutput(), vtkCellCenters()
    centres.SetInputData(data)
    centres.Update()
    species = data.GetCellData().GetArray('species') or data.GetPointData().GetArray('species')
    names = data.GetFieldData().GetAbstractArray('speciesNames')
    assert data.GetFieldData().GetArray('TimeValue').GetValue(0) == float(entry.get('timestep'))
    result.append([float(entry.get('timestep')), [names.GetValue(int(s)) for s in vtk_to_numpy(species)], vtk_to_numpy(centres.GetOutput().GetPoints().GetData())])`,
};

async function finished(scenario) {
  const path = scratch();
  await run(scenario, { out: path('run') });
  const exported = (format, options) => exportRun(path('run'), { format, ...options }).path;
  return { path, exported, frames: framesOf(path('run')), names: Object.keys(scenario.species) };
}

function placesOf({ space: { lattice, size, box } }, { at, species }, wrapped) {
  if (at)
    return at.map((place) =>
      place.map((value, axis) => (wrapped && box[axis] ? value - box[axis] * Math.floor(value / box[axis]) : value)),
    );
  const cells = species.map((_, site) => [
    site % size[0],
    Math.floor(site / size[0]) % size[1],
    Math.floor(site / size[0] / size[1]),
  ]);
  return lattice === 'triangular' ? cells.map(([x, y]) => [x - y / 2, (y * Math.sqrt(3)) / 2, 0]) : cells;
}

describe.each(Object.entries(SPACES))('an export from the space %s', (space, scenario) => {
  test.each(Object.keys(READERS))('as %s', async (format) => {
    const { exported, frames, names } = await finished(scenario);
    const read = python(READERS[format], exported(format));
    expect(read.map(([time, species]) => [time, species])).toEqual(
      frames.map(({ time, species }) => [time, species.map((each) => names[each])]),
    );
    expect(
      largestGap(
        read.map((frame) => frame[2]),
        frames.map((frame) => placesOf(scenario, frame, format === 'vtk')),
      ),
    ).toBeLessThan(2e-6);
  });

  test('as npy and csv, and its checkpoint', async () => {
    const { path, exported, frames, names } = await finished(scenario);
    const [array, times, rows, stored] = python(
      `
import csv, glob, msgpack
array = np.load(args[0])
columns = msgpack.unpackb(open(max(glob.glob(args[2] + '/checkpoints/*.msgpack'), key=lambda name: float(name.split('/')[-1][:-8])), 'rb').read())['columns']
column = columns.get('site.species') or columns['particle.x']
result = [array, None if array.dtype.names else np.load(args[0][:-4] + '.times.npy'), list(csv.DictReader(open(args[1]))), np.frombuffer(b''.join(column['data']), column['dtype'])]`,
      exported('npy'),
      exported('csv'),
      path('run'),
    );
    const expected = frames.flatMap(({ time, species, id, at }) =>
      species.map((each, row) => [time, id?.[row] ?? row + 1, each, ...(at?.[row] ?? [])]),
    );
    if (times)
      expect([times, array.map((frame) => frame.flat(2)), array[0].length]).toEqual([
        [0, 2, 4, 6],
        frames.map(({ species }) => species),
        scenario.space.size.at(-1),
      ]);
    else expect(array).toEqual(expected);
    expect(rows.map(({ time, id, species }) => [Number(time), Number(id), names.indexOf(species)])).toEqual(
      expected.map((row) => row.slice(0, 3)),
    );
    if (space !== 'triangular')
      expect(rows.map(({ y }) => Number(y))).toEqual(
        frames.flatMap((frame) => placesOf(scenario, frame).map(([, y]) => y)),
      );
    expect(stored).toEqual(frames[3].at?.map(([x]) => x) ?? frames[3].species);
  });

  test('as png and gif', async () => {
    const { exported, frames } = await finished(scenario);
    const [pictures, count, gaps, motion] = python(
      `
import glob
from PIL import Image, ImageSequence
files = [Image.open(name) for name in sorted(glob.glob(args[0] + '/*.png'))]
colours = lambda image: np.asarray(image.convert('RGB')).astype(int)
film = [colours(frame) for frame in ImageSequence.Iterator(Image.open(args[1]))]
result = [[np.asarray(file)[5::10, 5::10] for file in files], len(film), [abs(colours(a) - b).mean() for a, b in zip(files, film)], abs(film[0] - film[3]).mean()]`,
      exported('png', { pixels: 70 }),
      exported('gif', { pixels: 70 }),
    );
    // A GIF has 256 colours, which is exact for a lattice and within a few levels of 255 for shaded balls.
    expect([count, Math.max(...gaps) <= (frames[0].at ? 3 : 0), motion > 10]).toEqual([4, true, true]);
    if (space === 'square')
      expect(pictures.map((picture) => picture.flat())).toEqual(frames.map(({ species }) => species));
  });
});

const PAIRS =
  'pair_style lj/cut 2.5\npair_coeff * * 1 1 1.122462048309373\npair_coeff 2 2 2 1 2.5\npair_modify shift yes';

test.each([
  [3, '0 8', 100],
  [2, '-0.5 0.5', 15],
])('LAMMPS reruns a dump in %d dimensions, and finds the same energies', async (dimensions, depth, each) => {
  const scenario = fluid({
    space: { box: 8, dimensions },
    initial: [{ random: { counts: { A: each, B: each } } }],
    observe: [{ energy: { every: 0.1 } }],
    trajectory: { every: 0.1 },
    until: 0.3,
  });
  const { path, exported } = await finished(scenario);
  const printed = lammps(
    path(),
    `dimension ${dimensions}\nregion box block 0 8 0 8 ${depth}\ncreate_box 2 box\nmass * 1\n${PAIRS}
     read_dump ${exported('lammps', { out: path('frames') })} 0 x y ${dimensions === 3 ? 'z' : ''} add keep
     thermo_style custom step pe\nthermo_modify format float "= %.10f"\nthermo 1
     rerun frames dump x y ${dimensions === 3 ? 'z' : ''}`,
  );
  const found = [...printed.matchAll(/(\d+) += (\S+)/g)]
    .filter(([line]) => line.includes('.'))
    .map(([, step, energy]) => [Number(step), Number(energy)])
    .slice(-4);
  expect(found).toEqual(
    readTable(path('run')).map(({ time, energyPerParticle }) => [
      Math.round(time / 2e-4),
      expect.closeTo(energyPerParticle, 5),
    ]),
  );
});

test("LAMMPS's own run starts one of ours, and its dump gives the clusters and the displacements that it computed", async () => {
  const path = scratch();
  lammps(
    path(),
    `atom_style full\nlattice sc 0.125 origin 0.5 0.5 0.5\nregion box block -3 3 0 6 1 7\ncreate_box 2 box\ncreate_atoms 1 box\nmass * 1
     set group all type/ratio 2 0.6 1\ngroup sticky type 2\n${PAIRS}\nvelocity all create 1 1\nfix move all nve\nfix bath all langevin 0.8 0.8 1 7
     compute cluster sticky cluster/atom 1.5\ncompute spread all msd\nthermo_style custom step pe c_spread[4]\nthermo 200
     fix kept all print 4000 "$(pe) $(c_spread[4])" file final screen no title ""
     dump plain all atom 200 plain.lammpstrj\ndump_modify plain format line "%d %d %.12f %.12f %.12f"
     dump clusters all custom 4000 clusters id type c_cluster
     run 4000\nwrite_data liquid.data`,
  );
  const [energy, spread] = fs.readFileSync(path('final'), 'utf8').trim().split('\n').at(-1).split(' ').map(Number);
  for (const file of ['liquid.data', 'plain.lammpstrj']) {
    const { values } = await run(
      fluid({ space: { box: 12 }, initial: [{ import: { file: path(file) } }], observe: ['energy'], until: 0 }),
      { out: path(`from-${file}`) },
    );
    expect(values.energyPerParticle).toBeCloseTo(energy, 5);
  }

  const observe = [{ droplets: { species: 'type2', minSize: 1 } }, 'displacement'];
  const { values, time } = await importRun(path('plain.lammpstrj'), { observe, stepLength: 0.005, out: path('seen') });
  const members = fs
    .readFileSync(path('clusters'), 'utf8')
    .trim()
    .split('\n')
    .slice(-216)
    .map((line) => line.trim().split(' '))
    .filter(([, type]) => type === '2')
    .map(([, , cluster]) => cluster);
  const sizes = [...new Set(members)].map((cluster) => members.filter((other) => other === cluster).length);
  expect(
    readTable(path('seen'), 'droplets')
      .filter((row) => row.time === 20)
      .map(({ size }) => size)
      .sort(),
  ).toEqual(sizes.sort());
  expect([time, values.meanSquareDisplacement]).toEqual([20, expect.closeTo(spread, 6)]);
  expect(readTable(path('seen'), 'lineage').filter(({ event }) => event === 'merger').length).toBeGreaterThan(10);
});

test('particles that ASE, gsd and NumPy wrote are imported', async () => {
  const path = scratch();
  const at = python(
    `
import ase, ase.io, gsd.hoomd, os
os.chdir(args[0])
result = np.random.default_rng(1).random((4, 3)) * [4, 5, 6]
atoms = [ase.Atoms('CHHC', positions=places, cell=[4, 5, 6], pbc=True, info={'note': 'a "b" = c'}) for places in (result / 2, result)]
atoms[1].set_momenta(result)
ase.io.write('ase.xyz', atoms)
ase.io.write('ase.data', atoms[1], format='lammps-data', specorder=['H', 'C'], atom_style='charge')
with gsd.hoomd.open('hoomd.gsd', 'wb') as file:
    for places in (result / 2, result):
        frame = gsd.hoomd.Snapshot()
        frame.configuration.box = [4, 5, 6, 0, 0, 0]
        frame.particles.N, frame.particles.types, frame.particles.typeid = 4, ['C', 'unused', 'H'], [0, 2, 2, 0]
        frame.particles.position = places - [2, 2.5, 3]
        file.append(frame)
np.save('rows.npy', np.array([result / 2, result], dtype='>f4'))`,
    path(),
  );
  const scenario = fluid({ space: { box: [4, 5, 6] }, species: { H: {}, C: {} }, pairs: {}, trajectory: true });
  for (const file of ['ase.xyz', 'ase.data', 'hoomd.gsd', 'rows.npy']) {
    const state = await imported(scenario, { file: path(file), atomStyle: 'charge' }, path(`from-${file}`));
    expect([file, state.species]).toEqual([file, file === 'rows.npy' ? [0, 0, 0, 0] : [1, 0, 0, 1]]);
    expect(largestGap(state.at, at)).toBeLessThan(1e-6);
  }
});

test('grids that NumPy and Pillow wrote are imported', async () => {
  const path = scratch();
  const grid = python(
    `
import os
from PIL import Image
os.chdir(args[0])
result = np.random.default_rng(1).integers(0, 2, (2, 3, 11))
for name, array in dict(long=result, flags=result > 0, big=result.astype('>f4'), fortran=np.asfortranarray(result, 'u2'), frames=np.asfortranarray([1 - result, result])).items():
    np.save(name, array)
np.lib.format.write_array(open('second.npy', 'wb'), result.astype('i1'), (2, 0))
rows = result.reshape(6, 11)
np.savetxt('grid.csv', rows, delimiter=',')
grey = Image.fromarray((255 * rows).astype('u1'))
for mode in ['1', 'L', 'LA', 'RGB', 'RGBA']:
    grey.convert(mode).save(mode + '.png')
grey.quantize(2).save('indexed.png', bits=1)
Image.fromarray((65535 * rows).astype('u2')).save('deep.png')`,
    path(),
  );
  const scenario = mixture({
    space: { lattice: 'cubic', size: [11, 3, 2] },
    species: { A: { color: '#000000' }, B: { color: '#FFFFFF' } },
  });
  const files = fs.readdirSync(path());
  expect(files).toHaveLength(14);
  for (const file of files)
    expect([file, (await imported(scenario, { file: path(file) }, path(`from-${file}`))).species]).toEqual([
      file,
      grid.flat(2),
    ]);
});

test('VTK reads a mesh as a closed surface, with its area and its pressures', async () => {
  const { directory, values } = await run('thin-membrane-curvature', {
    set: { resolution: 12 },
    out: scratch()('run'),
  });
  const { path } = exportRun(directory, { format: 'vtk' });
  const script = `
import glob, vtk
reader = vtk.vtkXMLPolyDataReader()
reader.SetFileName(glob.glob(args[0] + '/*.vtp')[0])
mass = vtk.vtkMassProperties()
mass.SetInputConnection(reader.GetOutputPort())
mass.Update()
result = [mass.GetSurfaceArea(), mass.GetVolume(), reader.GetOutput().GetPointData().GetArray('membrane.pressure').GetRange()[1]]`;
  const expected = [values.area, values.volume, values.greatestPressure];
  expect(python(script, path)).toEqual(expected.map((value) => expect.closeTo(value, 3)));
});
