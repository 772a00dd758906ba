import type { ReactNode } from 'react';
import { describeMethod } from '../../../src/synthesize/methods/descriptions.ts';
import { synthesisMethods } from '../../../src/synthesize/synthesize.ts';
import { NumberField } from '../../ui/number-field.tsx';
import { positive } from '../../ui/rules.ts';
import type { Settings } from './settings.ts';

interface CompareFieldsProps {
  readonly settings: Settings;
  readonly onChange: (changes: Partial<Settings>) => void;
}

export function CompareFields({
  settings: { compared, timeLimit },
  onChange,
}: CompareFieldsProps): ReactNode {
  return (
    <>
      <div className="compared-methods" role="group" aria-label="Methods">
        {synthesisMethods.map((name) => (
          <label key={name} title={describeMethod(name).summary}>
            <input
              type="checkbox"
              checked={compared.includes(name)}
              disabled={compared.length === 1 && compared[0] === name}
              onChange={({ target }) =>
                onChange({
                  compared: synthesisMethods.filter((one) =>
                    one === name ? target.checked : compared.includes(one),
                  ),
                })
              }
            />
            {describeMethod(name).title}
          </label>
        ))}
      </div>
      <NumberField
        label="Time for each"
        unit="s"
        placeholder="No limit"
        value={timeLimit}
        rule={positive}
        onCommit={(seconds) => onChange({ timeLimit: seconds })}
        onClear={() => onChange({ timeLimit: undefined })}
      />
    </>
  );
}
