import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { counted, range } from '../../../src/base/numbers.ts';
import {
  MAX_BLOCKS,
  MAX_FREE_ORDER,
  type Block,
  type ChainRequest,
} from '../../../src/specify/chain/schema.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';
import {
  blocksAt,
  blockTitle,
  blockTitles,
  editBlocks,
  ownBlocks,
  placeTitle,
  type Place,
} from './structure-edits.ts';

const offered: readonly Block[] = [
  { type: 'notch' },
  { type: 'inverse-notch' },
  { type: 'lead-lag' },
  { type: 'low-pass' },
  { type: 'low-pass-1' },
  { type: 'gain' },
  { type: 'pi' },
  { type: 'pid' },
  { type: 'integrator' },
  { type: 'nyquist-zero' },
  { type: 'free', order: 2 },
];

function BlockRow({ blocks, at, place }: { blocks: Block[]; at: number; place: Place }): ReactNode {
  const [block, title] = [blocks[at], blockTitle(blocks, at)];
  // Blocks in series commute, so the controller is kept and only checked again.
  const move = (to: number): Promise<unknown> =>
    editBlocks(
      `Move ${title}`,
      place,
      (now) => now.toSpliced(at, 1).toSpliced(to, 0, ...now.slice(at, at + 1)),
      'none',
    );
  return (
    <li>
      <div className="row">
        <span className="truncated">{title}</span>
        <IconButton
          icon={ArrowUp}
          label={`Move ${title} up`}
          disabled={at === 0}
          onClick={() => move(at - 1)}
        />
        <IconButton
          icon={ArrowDown}
          label={`Move ${title} down`}
          disabled={at === blocks.length - 1}
          onClick={() => move(at + 1)}
        />
        <IconButton
          icon={X}
          label={`Remove ${title}`}
          disabled={blocks.length === 1 && place?.output === place?.input}
          onClick={() => editBlocks(`Remove ${title}`, place, (now) => now.toSpliced(at, 1))}
        />
      </div>
      {block.type === 'free' && (
        <NumberField
          label="Filter order"
          step={1}
          value={block.order}
          rule={wholeNumber(1, MAX_FREE_ORDER)}
          onCommit={(order) =>
            editBlocks(`Change ${title}`, place, (now) =>
              now.toSpliced(at, 1, { type: 'free', order }),
            )
          }
        />
      )}
    </li>
  );
}

/** The blocks in series: the same on every axis, or entry by entry. */
export function ChainEditor({
  structure,
  axes,
}: {
  structure: ChainRequest;
  axes: number;
}): ReactNode {
  const [chosen, setChosen] = useState(0);
  const [next, setNext] = useState(offered[0]);
  // Entries left from a larger plant stay within reach, so that they can be removed.
  const beyond = (structure.entries ?? []).filter(
    ({ output, input }) => Math.max(output, input) > axes,
  );
  const places: Place[] = [
    undefined,
    ...range(axes).flatMap((i) => range(axes).map((j) => ({ output: i + 1, input: j + 1 }))),
    ...beyond.map(({ output, input }) => ({ output, input })),
  ];
  const place = places.at(chosen);
  const blocks = blocksAt(structure, place);
  const describe = (one: Place): string => {
    const own = ownBlocks(structure, one);
    return one ? placeTitle(one) + (own ? ` (${counted(own.length, 'block')})` : '') : 'Every axis';
  };
  return (
    <>
      {(axes > 1 || structure.entries !== undefined || place) && (
        <SelectField
          label="Chain of"
          hint={
            blocks.length === 0 &&
            "From one axis's error to another's output: zero until it has a block."
          }
          value={place ? chosen : 0}
          options={places.map((one, k) => [k, describe(one)])}
          onChange={setChosen}
        />
      )}
      {blocks.length > 0 && (
        <ol className="chain-blocks" aria-label="Blocks">
          {blocks.map((_, at) => (
            <BlockRow key={at} {...{ blocks, at, place }} />
          ))}
        </ol>
      )}
      <div className="chain-adding">
        <SelectField
          label="New block"
          value={next}
          options={offered.map((block) => [block, blockTitles[block.type]])}
          onChange={setNext}
        />
        <IconButton
          icon={Plus}
          variant="plain"
          label="Add the block"
          disabled={blocks.length >= MAX_BLOCKS}
          onClick={() =>
            editBlocks(`Add ${blockTitles[next.type]}`, place, (now) => [...now, next])
          }
        />
      </div>
      {place && ownBlocks(structure, place) && (
        <Button onClick={() => editBlocks(`Reset ${placeTitle(place)}`, place, () => [])}>
          {place.output === place.input ? 'Use the chain of every axis' : 'Remove this chain'}
        </Button>
      )}
    </>
  );
}
