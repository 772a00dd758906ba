// The design file as a JSON Schema, from which editors complete and check it.
import { z } from 'zod';
import { isJsonObject } from '../../formats/json.ts';
import { MODEL_KEYS } from '../../formats/model-json.ts';
import { designFileSchema } from '../design-file.ts';
import { DESCRIPTIONS } from './descriptions.ts';

type Node = Record<string, unknown>;

/** For the keys of a model that have no description of their own. */
const REMARK = 'A remark for people.';

/** Zod cannot look into a model, which is checked when it is read. */
const modelNode = (): Node => ({
  type: 'object',
  properties: Object.fromEntries(MODEL_KEYS.map((key) => [key, { description: REMARK }])),
  additionalProperties: false,
});

const descriptionOf = (owner: string, key: string): string | undefined =>
  [`${owner}.${key}`, key].map((name) => DESCRIPTIONS[name]).find(Boolean);

const kindOf = ({ kind }: Node): string | undefined =>
  isJsonObject(kind) && typeof kind.const === 'string' ? kind.const : undefined;

/** Describes each key, and gives each distinct object one definition. */
class Definitions {
  readonly byName: Record<string, Node> = {};
  private readonly names = new Map<string, string>();

  /** `key` is the one under which the node stands. */
  described(node: unknown, key: string): unknown {
    if (Array.isArray(node)) return node.map((item) => this.described(item, key));
    if (!isJsonObject(node)) return node;
    const { properties } = node;
    if (!isJsonObject(properties))
      return Object.fromEntries(
        Object.entries(node).map(([word, item]) => [word, this.described(item, key)]),
      );
    const kind = kindOf(properties);
    const fields =
      'version' in properties ? { $schema: { type: 'string' }, ...properties } : properties;
    const entries = Object.entries(fields).map(([name, field]): [string, Node] => {
      const inner = this.described(field, name) as Node;
      const description = descriptionOf(kind ?? key, name) ?? inner.description;
      // In this draft, whatever stands beside a reference is ignored.
      return [name, { ...('$ref' in inner ? { allOf: [inner] } : inner), description }];
    });
    return this.reference({ ...node, properties: Object.fromEntries(entries) }, kind ?? key);
  }

  private reference(node: Node, wanted: string): Node {
    const text = JSON.stringify(node);
    let name = this.names.get(text);
    if (name === undefined) {
      name = wanted;
      for (let k = 2; Object.hasOwn(this.byName, name); k++) name = `${wanted}-${k}`;
      this.names.set(text, name);
      this.byName[name] = node;
    }
    return { $ref: `#/definitions/${name}` };
  }
}

/** In draft 7, which most editors know. It shows the usual letter case, and no rule across keys. */
export function editorSchema(): Node {
  const { $schema, ...kinds } = z.toJSONSchema(designFileSchema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema._zod.def.type === 'custom') Object.assign(jsonSchema, modelNode());
      // A frozen list is no reason to keep people from editing it.
      delete jsonSchema.readOnly;
      // Validators differ on Unicode classes.
      if (jsonSchema.pattern?.includes('\\p{')) delete jsonSchema.pattern;
    },
  });
  const definitions = new Definitions();
  const root = definitions.described(kinds, '') as Node;
  return { $schema, title: 'Loopwright design file', ...root, definitions: definitions.byName };
}
