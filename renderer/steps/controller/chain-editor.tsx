import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { counted } from '../../../src/base/phrases.ts';
import type { SampleTime } from '../../../src/lti/state-space.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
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
import { ActuatorMatrixField, SensorMatrixField } from './matrix-fields.tsx';
import { ModelBlockFields } from './model-block.tsx';
import {
  blocksAt,
  blockTitle,
  blockTitles,
  changingBlocks,
  innerSize,
  ownBlocks,
  placeTitle,
  withMatrices,
  type ChainEdit,
  type Place,
} from './structure-edits.ts';
import './controller.css';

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
  { type: 'model', model: { tf: '1' } },
];

interface ChainEditorProps {
  readonly structure: ChainRequest;
  /** The controller's outputs and inputs, and its sample time if it has one. */
  readonly size: ChainSize & { readonly Ts: SampleTime };
  readonly onEdit: ChainEdit;
  /** A design has one loop per axis; a generalized plant may have more or fewer. */
  readonly hasSquareMatrices?: boolean;
}

function BlockRow({
  structure,
  size,
  onEdit,
  at,
  place,
}: ChainEditorProps & { at: number; place: Place }): ReactNode {
  const blocks = blocksAt(structure, place);
  const [block, title] = [blocks[at], blockTitle(blocks, at)];
  const replace = (other: Block): unknown =>
    onEdit(
      `Change ${title}`,
      changingBlocks(place, (now) => now.toSpliced(at, 1, other)),
    );
  // Blocks in series commute, so the controller is kept and only checked again.
  const move = (to: number): unknown =>
    onEdit(
      `Move ${title}`,
      changingBlocks(place, (now) =>
        now.toSpliced(at, 1).toSpliced(to, 0, ...now.slice(at, at + 1)),
      ),
      true,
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
          onClick={() =>
            onEdit(
              `Remove ${title}`,
              changingBlocks(place, (now) => now.toSpliced(at, 1)),
            )
          }
        />
      </div>
      {block.type === 'free' && (
        <NumberField
          label="Filter order"
          step={1}
          value={block.order}
          rule={wholeNumber(1, MAX_FREE_ORDER)}
          onCommit={(order) => replace({ type: 'free', order })}
        />
      )}
      {block.type === 'model' && <ModelBlockFields block={block} Ts={size.Ts} onChange={replace} />}
    </li>
  );
}

/** The blocks in series: the same on every axis, or entry by entry; and the matrices around them. */
export function ChainEditor(props: ChainEditorProps): ReactNode {
  const { structure, size, onEdit } = props;
  const { controls, measurements } = innerSize(structure, size);
  const isSquare = controls === measurements;
  const [chosen, setChosen] = useState(0);
  const [next, setNext] = useState(offered[0]);
  // Entries left from a larger plant stay within reach, so that they can be removed.
  const beyond = (structure.entries ?? []).filter(
    ({ output, input }) => output > controls || input > measurements,
  );
  const places: Place[] = [
    ...(isSquare ? [undefined] : []),
    ...range(controls).flatMap((i) =>
      range(measurements).map((j) => ({ output: i + 1, input: j + 1 })),
    ),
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
      {(controls > 1 || structure.entries !== undefined || place) && (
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
            <BlockRow key={at} {...props} {...{ at, place }} />
          ))}
        </ol>
      )}
      <div className="chain-adding">
        <SelectField
          id="chain"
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
            onEdit(
              `Add ${blockTitles[next.type]}`,
              changingBlocks(place, (now) => [...now, next]),
            )
          }
        />
      </div>
      {place && ownBlocks(structure, place) && (
        <Button
          onClick={() =>
            onEdit(
              `Reset ${placeTitle(place)}`,
              changingBlocks(place, () => []),
            )
          }
        >
          {isSquare && place.output === place.input
            ? 'Use the chain of every axis'
            : 'Remove this chain'}
        </Button>
      )}
      {(structure.actuatorMatrix ?? size.controls > 1) && (
        <ActuatorMatrixField
          value={structure.actuatorMatrix}
          size={size.controls}
          isSquare={props.hasSquareMatrices}
          onChange={(actuatorMatrix) =>
            onEdit('Change the decoupling', (now) => withMatrices(now, { actuatorMatrix }, size))
          }
        />
      )}
      {(structure.sensorMatrix ?? size.measurements > 1) && (
        <SensorMatrixField
          value={structure.sensorMatrix}
          size={size.measurements}
          isSquare={props.hasSquareMatrices}
          onChange={(sensorMatrix) =>
            onEdit('Change the sensor matrix', (now) => withMatrices(now, { sensorMatrix }, size))
          }
        />
      )}
    </>
  );
}
