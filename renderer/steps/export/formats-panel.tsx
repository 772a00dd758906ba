import type { ReactNode } from 'react';
import { chosenTargets, targetNames, type TargetName } from '../../../src/export/settings.ts';
import { useProject } from '../../state/app-state.ts';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { changeExport } from './settings.ts';

const titles: Record<TargetName, string> = {
  c: 'C99',
  fixed: 'Fixed-point C',
  cmsis: 'CMSIS-DSP biquads',
  st: 'PLC structured text',
  matlab: 'MATLAB or Octave',
  python: 'Python',
  tables: 'Tables, CSV and JSON',
  report: 'Design report',
};

const choose = (target: TargetName, isChosen: boolean): Promise<boolean> =>
  changeExport('exporting', 'Change the export targets', (settings) => ({
    targets: targetNames.filter((name) =>
      name === target ? isChosen : name === 'c' || chosenTargets(settings).includes(name),
    ),
  }));

export function FormatsPanel(): ReactNode {
  const settings = useProject().workspace.exporting;
  const chosen = chosenTargets(settings);
  return (
    <Panel title="Targets">
      <div className="export-targets" role="group" aria-label="Targets">
        {targetNames.map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={name === 'c' || chosen.includes(name)}
              disabled={name === 'c'}
              onChange={({ target }) => void choose(name, target.checked)}
            />
            {titles[name]}
          </label>
        ))}
      </div>
      <SelectField<'double' | 'float'>
        id="precision"
        label="Precision"
        hint={chosen.includes('st') ? 'Of C99 and of structured text.' : undefined}
        value={settings.precision ?? 'double'}
        options={[
          ['double', 'Double'],
          ['float', 'Float'],
        ]}
        onChange={(precision) =>
          changeExport('exporting', 'Change the precision', () => ({ precision }))
        }
      />
      {chosen.includes('fixed') && (
        <SelectField<16 | 32>
          id="word-length"
          label="Word length"
          value={settings.wordLength ?? 32}
          options={[
            [32, '32 bits'],
            [16, '16 bits'],
          ]}
          onChange={(wordLength) =>
            changeExport('exporting', 'Change the word length', () => ({ wordLength }))
          }
        />
      )}
    </Panel>
  );
}
