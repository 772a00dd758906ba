import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted } from '../../../src/base/phrases.ts';
import { isJsonObject } from '../../../src/formats/json.ts';
import { modelToJson, parseModel } from '../../../src/formats/model-json.ts';
import { stateCount, type SampleTime } from '../../../src/lti/state-space.ts';
import { fixedRatios } from '../../../src/specify/chain/fixed-factors.ts';
import type { Block } from '../../../src/specify/chain/schema.ts';
import { typedWeight } from '../../../src/specify/own-weights.ts';
import { sources } from '../../state/resources.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { dismissToasts, notify } from '../../state/toasts.ts';
import { Button } from '../../ui/button.tsx';
import { EntryField } from '../../ui/entry-field.tsx';
import { messageOf } from '../../ui/message-of.ts';

const typedModel = (tf: string, Ts: SampleTime): object =>
  Ts === null ? { tf } : typedWeight(tf, 1 / Ts);

async function modelInFile(file: string): Promise<object> {
  const { model, written, problem } = await sources.get({ file });
  if (!model) throw new Error(problem ?? `${file} holds no model: choose a file that does.`);
  return isJsonObject(written) && 'tf' in written ? written : modelToJson(model);
}

interface ModelBlockProps {
  readonly block: Extract<Block, { type: 'model' }>;
  readonly Ts: SampleTime;
  readonly onChange: (block: Block) => unknown;
}

/** A fixed factor, typed or read from a file. One that the tuner would refuse is not saved. */
export function ModelBlockFields({ block: { model }, Ts, onChange }: ModelBlockProps): ReactNode {
  async function take(read: () => object | Promise<object>): Promise<void> {
    dismissToasts();
    try {
      const block: Block = { type: 'model', model: await read() };
      fixedRatios(block, Ts);
      onChange(block);
    } catch (error) {
      notify('danger', `Not applied. ${messageOf(error)}`);
    }
  }

  const text = 'tf' in model ? String(model.tf) : '';
  const states = (): number => stateCount(parseModel(model, 'The model in the chain').system);
  return (
    <div className="chain-model">
      <EntryField
        label="Transfer function"
        placeholder={text ? undefined : `A model with ${counted(states(), 'state')}`}
        hint={`In s (rad/s)${Ts === null ? '' : ' or z'}. Tuning leaves it as it is.`}
        value={text}
        onCommit={(typed) => void take(() => typedModel(typed, Ts))}
      />
      <Button
        variant="quiet"
        icon={FileUp}
        onClick={() => chooseFileToStore((file) => take(() => modelInFile(file)))}
      >
        From a file…
      </Button>
    </div>
  );
}
