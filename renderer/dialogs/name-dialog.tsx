import { useId, useState, type ReactNode } from 'react';
import { LONGEST_PROJECT_NAME } from '../../src/service/protocol.ts';
import { Field } from '../ui/field.tsx';
import { Dialog, type Answer } from './dialog.tsx';

export function NameDialog({ answer }: { answer: Answer<string> }): ReactNode {
  const [name, setName] = useState('');
  const id = useId();
  return (
    <Dialog
      title="New project"
      onDismiss={() => answer(null)}
      submit={{ label: 'Create', run: () => answer(name.trim() || 'Untitled') }}
    >
      <Field
        id={id}
        label="Name"
        hint="One file holds the data, the models and every run. Each edit is saved at once."
        isStacked
      >
        <input
          id={id}
          className="input"
          type="text"
          autoComplete="off"
          maxLength={LONGEST_PROJECT_NAME}
          placeholder="Untitled"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
      </Field>
    </Dialog>
  );
}
