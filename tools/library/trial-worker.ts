// The entry point of a thread that runs the trials of forward flux sampling.
import { serveTasks } from '../../engine/parallel/task-pool.js';
import { type Brief, type Trial, Trials } from '../../systems/nucleation/forward-flux/trials.js';
import { catalogWith } from './catalog.js';

await serveTasks(async (brief: Brief) => {
  const source = { content: brief.document, name: 'scenario' };
  // The thread that started this one was allowed these same modules.
  const trials = new Trials(brief, source, await catalogWith({ allowModules: true })(brief.document, source));
  return (trial: Trial) => trials.run(trial);
});
