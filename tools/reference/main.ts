// Writes the scenario reference to the given file.
import { writeFileSync } from 'node:fs';
import { scenarioReference } from './reference.js';

writeFileSync(process.argv[2], scenarioReference());
