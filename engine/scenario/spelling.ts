import { under } from '../errors.js';
import type { Catalog } from '../schedule/model.js';
import type { Role } from '../schedule/system.js';
import { triggerSchema } from '../schedule/trigger.js';
import type { Document } from './document.js';
import { findSystem, LISTS, nameAndOptions, schedulingOf } from './entries.js';
import { isMapping } from './forms.js';
import { inKnownCase, respelt, withKnownKeys } from './letter-case.js';
import { jsonSchemaOf } from './options.js';

/** The document with the words of its model and its systems in their own letter case. */
export function inCatalogSpelling(written: Document, { models, systems }: Catalog): Document {
  const isName = (word: string): boolean => Object.hasOwn(written.parameters, word);
  const document = withKnownKeys(
    written,
    models.flatMap(({ sections }) => Object.keys(sections.shape)),
  );
  const spaceKeys = isMapping(document.space) ? Object.keys(document.space).map((key) => key.toLowerCase()) : [];
  const model = models.find(({ name }) => spaceKeys.includes(name));
  const names = systems.map(({ name }) => name);

  const spellItem = (role: Role, item: unknown): unknown => {
    const [given, options] = nameAndOptions(item);
    const name = inKnownCase(given, names);
    const schemas = [findSystem(name, role, systems, model?.name).options, schedulingOf(role)];
    return typeof item === 'string'
      ? name
      : { [name]: under([name], () => respelt(schemas.map(jsonSchemaOf), options, isName)) };
  };
  const spelt = respelt(model ? [jsonSchemaOf(model.sections)] : [], document, isName) as Record<string, unknown>;
  for (const [role, key] of Object.entries(LISTS))
    spelt[key] = written[key].map((item, index) => under([key, index], () => spellItem(role as Role, item)));
  for (const key of ['sample', 'trajectory'].filter((key) => isMapping(spelt[key])))
    spelt[key] = under([key], () => respelt([jsonSchemaOf(triggerSchema)], spelt[key], isName));
  return spelt as Document;
}
