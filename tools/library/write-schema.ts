// A step of the build: writes the scenarios' JSON Schema to the given file.
import { writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../../engine/scenario/json-schema.js';
import { CATALOG } from './catalog.js';

writeFileSync(process.argv[2], `${JSON.stringify(scenarioJsonSchema(CATALOG), null, 2)}\n`);
