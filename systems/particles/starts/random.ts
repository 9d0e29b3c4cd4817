import { InputError } from '../../../engine/errors.js';
import { defineSystem } from '../../../engine/schedule/system.js';
import { byAxis, type Triple } from '../../../engine/space/geometry.js';
import { HIDDEN } from '../../../engine/space/layout.js';
import { PARTICLE } from '../model.js';
import { Order, orderOptions } from './order.js';
import { Room } from './room.js';

const MOST_TRIES = 10_000;

export const randomStart = defineSystem({
  name: 'random',
  role: 'initial',
  description: 'Adds particles one by one at random places where they overlap none.',
  options: orderOptions,
  writes: [PARTICLE],
  create(context) {
    const order = new Order(context);
    const { model, total } = order;
    const freePlace = (room: Room, species: number): Triple | undefined => {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const place = byAxis((axis) => model.box.size[axis] * context.random.uniform());
        if (room.fits(species, place)) return place;
      }
      return undefined;
    };
    return {
      act() {
        const first = model.extend(total);
        model.particle.species.fill(HIDDEN, first);
        const room = new Room(model, context.options.minDistance);
        for (const [nth, species] of order.shuffled().entries()) {
          const place = freePlace(room, species);
          if (!place)
            throw new InputError(
              `There is room for only about ${nth} of the ${total}. Start from "lattice", or use a larger box.`,
              ['counts'],
            );
          model.particle.species[first + nth] = species;
          model.moveTo(first + nth, place);
          if (room.needsClearance(species)) room.search.update(first + nth);
        }
      },
    };
  },
});
