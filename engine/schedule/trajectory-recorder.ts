import { defineSystem } from './system.js';

export const trajectoryRecorder = defineSystem({
  name: 'trajectory',
  role: 'observer',
  description: 'Stores the world, compressed, with its state hash.',
  trigger: { perDecade: 3 },
  create: () => ({ observe: (sample) => sample.saveFrame() }),
});
