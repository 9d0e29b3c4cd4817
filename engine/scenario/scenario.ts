import { resolve as resolvePath } from 'node:path';
import { z } from 'zod';
import { InputError, suggest, under } from '../errors.js';
import { tidy } from '../schedule/clock.js';
import type { Catalog, ModelDefinition } from '../schedule/model.js';
import { trajectoryRecorder } from '../schedule/trajectory-recorder.js';
import { type Document, documentSchema } from './document.js';
import { type Entry, makeEntry, readEntries } from './entries.js';
import { isMapping } from './forms.js';
import { resolve } from './options.js';
import { requireParameter, Scope, type StageValues } from './parameters.js';
import { locating, type Source } from './source.js';
import { inCatalogSpelling } from './spelling.js';
import { readTable, type Table } from './table.js';

export interface Stage extends StageValues {
  readonly start: number;
  /** The last stage goes on for as long as the run does. */
  readonly end: number;
}

const time = z.number().nonnegative();
const duration = z.number().positive();

/** A scenario with its model and its systems found, and its times worked out. */
export class Scenario {
  readonly model?: ModelDefinition;
  /** The keys that describe the model, as written. */
  readonly sections: Record<string, unknown>;
  /** Initial steps, dynamics and observers, in that order. */
  readonly entries: readonly Entry[];
  readonly stages: readonly Stage[];
  readonly until: number;
  readonly parameterStep?: number;
  /** Averages cover the time after this. */
  readonly relax?: number;
  private readonly tables: Map<string, Table>;

  private constructor(
    readonly document: Document,
    readonly source: Source,
    readonly catalog: Catalog,
  ) {
    this.sections = Object.fromEntries(
      Object.entries(document).filter(([key]) => !Object.hasOwn(documentSchema.shape, key)),
    );
    this.tables = new Map(Object.entries(document.tables ?? {}));
    this.model = findModel(this.sections, catalog.models);
    const scope = new Scope(document.parameters);
    const { relax } = scope.values();
    this.relax = under(['parameters', 'relax'], () => resolve(time.optional(), relax));
    this.parameterStep = under(['parameterStep'], () => resolve(duration.optional(), document.parameterStep, scope));

    const stages = readStages(document, scope);
    this.until = tidy(under(['until'], () => resolve(time, document.until ?? stages.at(-1)?.end, scope)));
    this.stages = stages.map((stage, index) => ({
      ...stage,
      end: (index < stages.length - 1 && stage.end) || Number.POSITIVE_INFINITY,
    }));

    const observers = readEntries('observer', document.observe, catalog.systems, this.model?.name);
    const trajectory = observers.every(({ definition }) => definition !== trajectoryRecorder) && document.trajectory;
    this.entries = [
      ...readEntries('initial', document.initial, catalog.systems, this.model?.name),
      ...readEntries('dynamics', document.systems, catalog.systems, this.model?.name),
      ...observers,
      ...(trajectory
        ? [makeEntry(trajectoryRecorder, trajectory === true ? {} : trajectory, ['trajectory'], 'trajectory')]
        : []),
    ];
  }

  static from(document: Document, source: Source, catalog: Catalog): Scenario {
    return locating(source, () => new Scenario(inCatalogSpelling(document, catalog), source, catalog));
  }

  /** A path written in the scenario, made absolute. */
  path(written: string): string {
    return scenarioPath(this.document, this.source, written);
  }

  /** The table of this name, or else the one in this file. That is read once, and then stored with the scenario. */
  table(name: string): Table {
    const rows = this.tables.get(name) ?? readTable(this.path(name));
    this.tables.set(name, rows);
    return rows;
  }

  hasTable(name: string): boolean {
    return this.tables.has(name);
  }

  /** The document as a run stores it: complete, in a fixed order, and meaning the same from any directory. */
  resolved(): Document {
    const { document, source, sections, until } = this;
    const directory = (document.directory ?? source.directory) && this.path('.');
    const tables = this.tables.size > 0 ? Object.fromEntries(this.tables) : undefined;
    const complete: Document = { ...document, directory, until, tables };
    const keys = Object.keys(documentSchema.shape).flatMap((key) =>
      key === 'initial' ? [...Object.keys(sections), key] : key,
    );
    return Object.fromEntries(
      keys.flatMap((key) => (complete[key] === undefined ? [] : [[key, complete[key]]])),
    ) as Document;
  }
}

export function scenarioPath(document: Document, source: Source, written: string): string {
  return resolvePath(source.directory ?? '.', document.directory ?? '.', written);
}

/** The model is named by a key of `space`, such as `lattice`. */
function findModel(sections: Record<string, unknown>, models: readonly ModelDefinition[]): ModelDefinition | undefined {
  const { space } = sections;
  const model = models.find(({ name }) => isMapping(space) && name in space);
  const sectionKeys = (model ? [model] : models).flatMap((candidate) => Object.keys(candidate.sections.shape));
  const unknown = Object.keys(sections).find((key) => !sectionKeys.includes(key));
  if (unknown) {
    const known = [...new Set(sectionKeys), ...Object.keys(documentSchema.shape)];
    throw new InputError(`There is no such key. ${suggest(unknown, known)}`, [unknown]);
  }
  if (model || Object.keys(sections).length === 0) return model;
  const names = models.map(({ name }) => `"${name}"`).join(' or ');
  throw new InputError(`The scenario must say what its space is: give "space" the key ${names}.`, ['space']);
}

function readStages(document: Document, scope: Scope): (Omit<Stage, 'end'> & { end?: number })[] {
  const written = document.stages ?? [{ name: 'main' }];
  let start = 0;
  return written.map(({ name, set, ...length }, index) =>
    under(['stages', index], () => {
      if (written.findIndex((other) => other.name === name) < index) {
        throw new InputError('Another stage has this name. Choose a new one.', ['name']);
      }
      for (const parameter of Object.keys(set ?? {})) {
        under(['set', parameter], () => requireParameter(document.parameters, parameter));
      }
      const given = resolve(z.object({ until: duration.optional(), duration: duration.optional() }), length, scope);
      const end = given.duration === undefined ? given.until : tidy(start + given.duration);
      if ((given.until && given.duration) || (end === undefined && index < written.length - 1)) {
        throw new InputError('Give the stage one of "until" and "duration". Only the last may have neither.');
      }
      if (end !== undefined && end <= start)
        throw new InputError(`It must be later than ${start}, where the stage starts.`, ['until']);
      const stage = { name, index, set, start, end };
      start = end ?? start;
      return stage;
    }),
  );
}
