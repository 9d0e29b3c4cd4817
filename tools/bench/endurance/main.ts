import { Command } from 'commander';
import { parseDuration } from '../../cli/arguments.js';
import { runSuites } from '../suites.js';
import { crowdingRound } from './crowding.js';
import { killRound } from './kills.js';
import { memoryRound } from './memory.js';
import { scaleRound } from './scale.js';

const command = new Command('npm run endurance --')
  .description('Kills runs, crowds them, enlarges them, and watches their memory.')
  .option('--for <duration>', 'how long to watch the memory', parseDuration, 3600);

await runSuites(command, { kills: killRound, crowding: crowdingRound, scale: scaleRound, memory: memoryRound }, 1);
