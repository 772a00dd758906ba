// The index of the subsystem, where `classdef` objects keep their properties. MathWorks does not
// document it; this follows files of index versions 2 to 4 and the notes of the mat-io project.
import { viewOf } from '../byte-view.ts';
import { elementCount } from '../variables/naming.ts';
import { LONGEST_NAME, nameIn } from './elements.ts';
import type { MatReading } from './reading.ts';
import type { Stored } from './stored.ts';
import { computed, fieldsOf, type Cell, type MatValue } from './values.ts';

const VERSIONS = [2, 3, 4];
/** The index begins with its version, the number of names, and where each of its regions starts. */
const NAMES_AT = 40;
const REGION = { classes: 0, customLists: 1, objects: 2, propertyLists: 3 } as const;
const WORDS = { class: 4, object: 6, property: 3 } as const;
/** A property is one of the index's names, a cell of the subsystem, or the number itself. */
const PROPERTY = { name: 0, cell: 1, number: 2 } as const;
const FIRST_PROPERTY_CELL = 2;
const MOST_PROPERTIES = 1000;

export class ObjectTable {
  private readonly cells: Cell;
  private readonly reading: MatReading;
  private readonly index: DataView;
  private readonly isLittleEndian: boolean;
  private readonly names = [''];
  private readonly listStarts: Record<number, number[]>;

  constructor(cells: Cell, { bytes, isLittleEndian }: Stored, reading: MatReading) {
    this.cells = cells;
    this.reading = reading;
    this.index = viewOf(bytes);
    this.isLittleEndian = isLittleEndian;
    const [version, nameCount] = [this.word(0), this.word(4)];
    if (!VERSIONS.includes(version)) {
      throw reading.error(
        `its objects are stored in an unknown layout (${version}): save their data as plain arrays`,
      );
    }
    reading.admit(nameCount);
    for (let at = NAMES_AT; this.names.length <= nameCount;) {
      const length = bytes.subarray(at, at + LONGEST_NAME).indexOf(0);
      if (length < 0) throw this.damaged();
      this.names.push(nameIn(bytes.subarray(at, (at += length + 1))));
    }
    this.listStarts = Object.fromEntries(
      [REGION.customLists, REGION.propertyLists].map((region) => [region, this.lists(region)]),
    );
  }

  private damaged(): Error {
    return this.reading.damaged('the index of its objects is inconsistent');
  }

  private word(at: number): number {
    if (!(at + 4 <= this.index.byteLength)) throw this.damaged();
    return this.index.getUint32(at, this.isLittleEndian);
  }

  private words(at: number, count: number): number[] {
    return Array.from({ length: count }, (_, k) => this.word(at + 4 * k));
  }

  private start(region: number): number {
    return this.word(8 + 4 * region);
  }

  private record(region: number, id: number, count: number): number[] {
    const at = this.start(region) + 4 * count * id;
    if (id === 0 || at + 4 * count > this.start(region + 1)) throw this.damaged();
    return this.words(at, count);
  }

  /** Each list is a count and that many properties, padded to eight bytes. */
  private lists(region: number): number[] {
    const starts: number[] = [];
    for (let at = this.start(region); at < this.start(region + 1);) {
      this.reading.admit(1);
      starts.push(at);
      at += 8 * Math.ceil((1 + WORDS.property * this.word(at)) / 2);
    }
    return starts;
  }

  private name(id: number): string {
    if (id >= this.names.length) throw this.damaged();
    return this.names[id];
  }

  private property(kind: number, content: number): MatValue {
    if (kind === PROPERTY.name) return { kind: 'text', text: this.name(content) };
    if (kind === PROPERTY.number) return computed([1, 1], () => Float64Array.of(content));
    const cell = FIRST_PROPERTY_CELL + content;
    if (kind !== PROPERTY.cell || cell >= elementCount(this.cells.shape)) throw this.damaged();
    return this.cells.item(cell);
  }

  className(classId: number): string {
    const parts = this.record(REGION.classes, classId, WORDS.class).slice(0, 2);
    return parts.flatMap((id) => (id === 0 ? [] : this.name(id))).join('.');
  }

  /** A property at its default is not listed: the last cell holds those, class by class. */
  properties(objectId: number): Map<string, MatValue> {
    const [classId, , , customList, list] = this.record(REGION.objects, objectId, WORDS.object);
    const defaults = this.cells.item(elementCount(this.cells.shape) - 1);
    if (defaults.kind !== 'cell' || classId >= elementCount(defaults.shape)) throw this.damaged();
    const properties = new Map(fieldsOf(defaults.item(classId)));
    if (customList === 0 && list === 0) return properties;
    const region = customList > 0 ? REGION.customLists : REGION.propertyLists;
    const at = this.listStarts[region][customList || list];
    const count = this.word(at);
    if (count + properties.size > MOST_PROPERTIES) throw this.damaged();
    for (let k = 0; k < count; k++) {
      const [name, kind, content] = this.words(at + 4 + 4 * WORDS.property * k, WORDS.property);
      properties.set(this.name(name), this.property(kind, content));
    }
    return properties;
  }
}
