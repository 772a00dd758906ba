// Flattens structs, cells and objects into variables, named as one would type them in MATLAB.
import type { Model } from '../../lti/state-space.ts';
import type { Variable } from '../data-file.ts';
import { unlessRefused } from '../refusals.ts';
import { elementCount, subscriptsAt } from '../variables/naming.ts';
import { clockOf, labelIn, timekeeper, timeseriesParts, type Clock } from './logs.ts';
import { MODEL_CLASSES, readModel } from './lti-model.ts';
import { LtiObject } from './lti-object.ts';
import { frequencyUnitOf, readResponse } from './lti-response.ts';
import type { MatReading } from './reading.ts';
import {
  computed,
  textOf,
  type Fields,
  type MatValue,
  type Numeric,
  type Shape,
  type Struct,
} from './values.ts';

const LONGEST_PATH = 1000;
/** How many of a file's models are tried as evidence on a response's frequency unit. */
const MOST_WITNESSES = 8;

/** One subscript for a vector, and one per axis otherwise. */
function subscripts(shape: Shape, index: number): string {
  if (shape.filter((size) => size > 1).length <= 1) return String(index + 1);
  return subscriptsAt(shape, index).join(',');
}

const described = (description: string): { description?: string } =>
  description === '' ? {} : { description };

class Listing {
  readonly variables = new Map<string, Variable>();
  private readonly reading: MatReading;
  private readonly timing: ReturnType<typeof timekeeper>;
  private readonly modelObjects: LtiObject[] = [];
  private witnesses?: Map<string, Model>;

  constructor(reading: MatReading) {
    this.reading = reading;
    this.timing = timekeeper(reading);
  }

  private add(variable: Variable): void {
    if (this.variables.has(variable.name) || variable.name.length > LONGEST_PATH)
      throw this.reading.damaged('a name is repeated or far too long');
    this.variables.set(variable.name, variable);
  }

  private array(name: string, value: Numeric, label = '', clock?: Clock): void {
    const { shape, isComplex } = value;
    const about = { ...described(label), ...this.timing(value, clock, name) };
    this.add({ kind: 'array', name, shape, isComplex, ...about, read: () => value.read() });
  }

  private readableModels(): Map<string, Model> {
    const entries = (object: LtiObject): [string, Model][] => {
      const model = unlessRefused(() => readModel(object));
      return model ? [[object.name, model]] : [];
    };
    const objects = this.modelObjects.slice(0, MOST_WITNESSES);
    return (this.witnesses ??= new Map(objects.flatMap(entries)));
  }

  private ltiObject(object: LtiObject): void {
    const { name, className } = object;
    const title = `${textOf(object.get('name'))} (${className})`.replace(/^ \((.*)\)$/, '$1');
    if (className === 'frd') {
      this.add({
        kind: 'response',
        name,
        description: `${title}, frequencies in ${frequencyUnitOf(object)}`,
        read: (unit) => readResponse(object, unit, () => this.readableModels()),
      });
      return;
    }
    this.modelObjects.push(object);
    const read = (): { model: Model; warnings: string[] } => ({
      model: readModel(object),
      warnings: [],
    });
    this.add({ kind: 'model', name, description: title, read });
  }

  /** An array of models is one object with several sets of data. */
  private ltiObjects(name: string, className: string, own: Fields): void {
    const data = own.get('Data_');
    const sets = data?.kind === 'struct' ? data : undefined;
    const count = sets ? elementCount(sets.shape) : 1;
    this.reading.admit(count);
    for (let k = 0; k < count; k++) {
      const member = sets && count > 1 ? `${name}(:,:,${subscripts(sets.shape, k)})` : name;
      const numbers = sets?.fields(k) ?? new Map<string, MatValue>();
      this.ltiObject(new LtiObject(className, own, numbers, this.reading.name, member));
    }
  }

  private object(name: string, className: string, fields: () => Fields): void {
    if (className === 'frd' || MODEL_CLASSES.has(className)) {
      this.ltiObjects(name, className, fields());
      return;
    }
    const series = className === 'timeseries' ? timeseriesParts(fields()) : undefined;
    if (series) {
      const { data, clock, label } = series;
      this.array(`${name}.Data`, data, label, clock);
      const { times, seconds } = clock;
      const inSeconds = computed(times.shape, () => times.read().real.map((t) => t * seconds));
      this.array(`${name}.Time`, seconds === 1 ? times : inSeconds, '[s]');
      return;
    }
    const description = `an object of class ${className}: save its data as arrays, or as frd or ss`;
    this.add({ kind: 'other', name, description });
  }

  fields(prefix: string, fields: Fields, outer: Fields, depth: number): void {
    this.reading.admit(fields.size, depth);
    const label = prefix === '' ? '' : labelIn(fields);
    for (const [field, value] of fields) {
      // A struct's name and unit are those of its signal, not of its flags and limits.
      if (value.kind === 'numeric' && elementCount(value.shape) > 1)
        this.array(prefix + field, value, label, clockOf(fields, field, outer));
      else this.value(prefix + field, value, fields, depth);
    }
  }

  private struct(name: string, value: Struct, outer: Fields, depth: number): void {
    const count = elementCount(value.shape);
    const before = this.variables.size;
    const hasFields = count > 0 && (value.className !== undefined || value.fields(0).size > 0);
    this.reading.admit(hasFields ? count - 1 : 0);
    for (let k = 0; hasFields && k < count; k++) {
      const element = count === 1 ? name : `${name}(${subscripts(value.shape, k)})`;
      if (value.className) this.object(element, value.className, () => value.fields(k));
      else this.fields(`${element}.`, value.fields(k), outer, depth + 1);
    }
    if (this.variables.size === before) this.add({ kind: 'other', name, description: 'empty' });
  }

  private value(name: string, value: MatValue, outer: Fields, depth: number): void {
    if (value.kind === 'numeric') this.array(name, value);
    else if (value.kind === 'struct') this.struct(name, value, outer, depth);
    else if (value.kind === 'cell') {
      const count = elementCount(value.shape);
      this.reading.admit(count, depth);
      if (count === 0) this.add({ kind: 'other', name, description: 'empty' });
      for (let k = 0; k < count; k++)
        this.value(`${name}{${subscripts(value.shape, k)}}`, value.item(k), new Map(), depth + 1);
    } else this.add(value.kind === 'reference' ? { kind: 'other', name } : { ...value, name });
  }
}

export function listVariables(variables: Fields, reading: MatReading): Variable[] {
  const listing = new Listing(reading);
  listing.fields('', variables, new Map(), 0);
  return [...listing.variables.values()];
}
