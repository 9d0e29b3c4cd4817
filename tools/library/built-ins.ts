import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf, suggest } from '../../engine/errors.js';
import { packageFile } from '../../engine/package.js';
import { readDocument } from '../../engine/scenario/document.js';
import { describeParameter, type Parameter } from '../../engine/scenario/parameters.js';
import { readSource, type Source } from '../../engine/scenario/source.js';
import { mapValues } from '../../engine/storage/packing.js';

export interface BuiltIn {
  readonly name: string;
  readonly description: string;
  readonly parameters: Record<string, Parameter>;
}

/** A built-in's name, the path of a YAML or JSON file, or a scenario as an object. */
export type ScenarioInput = string | Readonly<Record<string, unknown>>;

export function builtInNames(): string[] {
  return readdirSync(packageFile('scenarios'))
    .map((file) => basename(file, '.yaml'))
    .sort();
}

export function requireBuiltIn(name: string): string {
  if (builtInNames().includes(name)) return packageFile('scenarios', `${name}.yaml`);
  throw new InputError(`There is no built-in scenario "${name}". ${suggest(name, builtInNames())}`);
}

export function findScenario(scenario: ScenarioInput): Source {
  if (typeof scenario !== 'string') return { content: scenario, name: 'scenario', directory: process.cwd() };
  if (builtInNames().includes(scenario))
    return { ...readSource(requireBuiltIn(scenario), scenario), directory: undefined };
  if (existsSync(scenario) && !statSync(scenario).isDirectory()) return readSource(scenario);
  throw new InputError(`"${scenario}" is neither a scenario file nor a built-in. ${suggest(scenario, builtInNames())}`);
}

/** The built-in scenarios, or only the one of this name. */
export function list(only?: string): BuiltIn[] {
  if (only !== undefined) requireBuiltIn(only);
  return (only === undefined ? builtInNames() : [only]).map((name) => {
    const { description = '', parameters } = readDocument(findScenario(name));
    return { name, description, parameters: mapValues(parameters, describeParameter) };
  });
}

/** Writes a copy of a built-in scenario to a new file, and returns the file's path. */
export function init(name: string, file = `${name}.yaml`): string {
  const schema = pathToFileURL(packageFile('dist', 'scenario.schema.json'));
  const text = file.toLowerCase().endsWith('.json')
    ? `${JSON.stringify({ $schema: schema, ...(readSource(requireBuiltIn(name)).content as object) }, null, 2)}\n`
    : `# yaml-language-server: $schema=${schema}\n${readFileSync(requireBuiltIn(name), 'utf8')}`;
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    throw new InputError(
      `Cannot write ${file}: ${existsSync(file) ? 'it exists already' : messageOf(error)}. Name another file.`,
    );
  }
  return file;
}

/** A built-in with some of its keys replaced. */
export function variantOf(name: string, changes: object): Record<string, unknown> {
  return { ...(findScenario(name).content as object), ...changes };
}
