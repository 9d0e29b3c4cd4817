import { defineSystem } from '../../engine/schedule/system.js';
import { lattice } from '../lattice/lattice.js';
import { SITE } from '../lattice/model.js';
import { DROPLETS_DESCRIPTION, Droplets, dropletOptions } from './droplets.js';
import { LatticeLinker } from './lattice-linker.js';

export const droplets = defineSystem({
  name: 'droplets',
  role: 'observer',
  description: DROPLETS_DESCRIPTION,
  options: dropletOptions,
  reads: [SITE],
  create(context) {
    const { species, geometry, site, stickiest } = context.model(lattice);
    const chosen = species.select(context.options.species ?? stickiest, 'species');
    const linker = new LatticeLinker(geometry);
    return new Droplets(context, {
      box: geometry,
      species,
      chosen,
      members: site,
      words: { size: 'sites', length: 'bond lengths', coordinates: 'lattice coordinates' },
      link: () => linker.link(site.species, chosen),
    });
  },
});
