import { z } from 'zod';
import { defineSystem, type Outputs } from '../../engine/schedule/system.js';
import { lengthOf } from '../../engine/space/geometry.js';
import { isReportDue, reportOption } from '../observables/reporting.js';
import { PARTICLE } from '../particles/model.js';
import { type SavedWindows, Windows, windowsOption } from '../particles/observers/windows.js';
import { membersOf, shapeOf } from './clusters.js';
import { Criterion, criterionOptions } from './on-particles.js';
import { followOption } from './residence.js';

enum Group {
  Outside = 1,
  Surface = 2,
  Core = 3,
}

const REGIONS = {
  Inside: { groups: [Group.Surface, Group.Core], where: 'in a droplet' },
  Core: { groups: [Group.Core], where: "in a droplet's core" },
  Surface: { groups: [Group.Surface], where: "at a droplet's surface" },
  Outside: { groups: [Group.Outside], where: 'outside the droplets' },
};

function byRegion<Item>(prefix: string, itemOf: (region: (typeof REGIONS)['Core']) => Item): Record<string, Item> {
  return Object.fromEntries(Object.entries(REGIONS).map(([name, region]) => [prefix + name, itemOf(region)]));
}

const OUTPUTS: Outputs = {
  values: byRegion('diffusion', ({ where }) => ({
    description: `Diffusion coefficient ${where}`,
    unit: 'length²/time',
    cumulative: true,
  })),
  tables: {
    'droplet-displacements': {
      lag: { description: 'Length of the window', unit: 'time' },
      ...byRegion('meanSquare', ({ where }) => ({ description: `Mean square displacement ${where}`, unit: 'length²' })),
    },
  },
};

/** Each particle's group. A droplet is taken for the even ball that has its radius of gyration; one that percolates is all core. */
function groupsOf(criterion: Criterion, shell: number): Uint8Array {
  const { model } = criterion;
  const { box } = model;
  const groups = new Uint8Array(model.count).fill(Group.Outside);
  for (const droplet of criterion.droplets()) {
    const { center, gyrationRadius } = shapeOf(criterion.clusters(), droplet, box);
    const coreRadius = gyrationRadius * Math.sqrt(1 + 2 / box.dimensions) - shell;
    for (const member of membersOf(criterion.clusters(), droplet)) {
      groups[member] =
        lengthOf(box.separation(center, model.positionOf(member))) > coreRadius ? Group.Surface : Group.Core;
    }
  }
  return groups;
}

export const dropletDiffusion = defineSystem({
  name: 'droplet-diffusion',
  role: 'observer',
  description: 'Mean square displacement over the windows in which a particle stays inside a droplet, or outside.',
  options: criterionOptions.extend({
    ...followOption,
    windows: windowsOption.min(1).default([1, 2, 4]),
    shell: z.number().nonnegative().default(1).describe("The depth of a droplet's surface."),
    ...reportOption,
  }),
  reads: [PARTICLE],
  create(context) {
    const criterion = new Criterion(context);
    const { model } = criterion;
    const followed = model.species.maskOf(context.options.follow ?? criterion.names, 'follow');
    const windows = new Windows(model, context, 'dropletWindow', Group.Core);
    let lastTime = 0;
    return {
      outputs: OUTPUTS,
      configure: () => windows.configure(),
      observe(sample) {
        const groups = groupsOf(criterion, context.options.shell);
        for (const { groups: atStart } of windows.origins) {
          for (let particle = 0; particle < groups.length; particle++) {
            if ((atStart[particle] === Group.Outside) !== (groups[particle] === Group.Outside)) atStart[particle] = 0;
          }
        }
        windows.advance(
          sample,
          groups.map((group, particle) => group * ((followed >> model.particle.species[particle]) & 1)),
        );
        for (const [window, lag] of isReportDue(sample, lastTime, context.options.reportEvery)
          ? windows.lags.entries()
          : []) {
          sample.addRow('droplet-displacements', [
            lag,
            ...Object.values(REGIONS).map((region) => windows.meanSquare(window, ...region.groups)),
          ]);
        }
        lastTime = sample.time;
        sample.record(byRegion('diffusion', (region) => windows.diffusion(...region.groups)));
      },
      warnings: () => windows.warnings(),
      save: () => ({ lastTime, windows: windows.state }),
      restore(saved) {
        ({ lastTime, windows: windows.state } = saved as { lastTime: number; windows: SavedWindows });
      },
    };
  },
});
