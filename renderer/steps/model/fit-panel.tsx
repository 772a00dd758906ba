import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { WorkspacePlant } from '../../../src/project/workspace.ts';
import { BandFields } from '../../ui/band-fields.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { notNegative, positive, wholeNumber } from '../../ui/rules.ts';
import { editPlant } from '../data/cases-panel.tsx';

type FitSettings = NonNullable<WorkspacePlant['fit']>;

/** Without changes, all is automatic again. */
export const changeFit = (place: number, changes: FitSettings | undefined): Promise<unknown> =>
  editPlant('Change the fit', place, ({ fit }) => ({ fit: changes && { ...fit, ...changes } }));

interface FitPanelProps {
  readonly place: number;
  readonly settings: FitSettings | undefined;
  /** Stands in for the end of the band that the user has not given. */
  readonly bandHz: readonly [number, number];
}

export function FitPanel({ place, settings = {}, bandHz }: FitPanelProps): ReactNode {
  const change = (changes: FitSettings | undefined): Promise<unknown> => changeFit(place, changes);
  const automatic = (name: keyof FitSettings): { placeholder: string; onClear: () => unknown } => ({
    placeholder: 'Auto',
    onClear: () => change({ [name]: undefined }),
  });
  const reset = (
    <Button variant="quiet" icon={RotateCcw} onClick={() => change(undefined)}>
      All automatic
    </Button>
  );
  return (
    <Panel title="Fit" aside={Object.keys(settings).length > 0 && reset}>
      <NumberField
        id="fit-order"
        label="Order"
        step={1}
        value={settings.order}
        rule={wholeNumber(0, limits.fitOrder)}
        onCommit={(order) => change({ order })}
        {...automatic('order')}
      />
      <BandFields
        value={settings.bandHz}
        whole={bandHz}
        onChange={(band) => change({ bandHz: band })}
        onClear={() => change({ bandHz: undefined })}
      />
      <NumberField
        label="Delay"
        unit="µs"
        value={settings.delay === undefined ? undefined : settings.delay * 1e6}
        rule={notNegative}
        onCommit={(microseconds) => change({ delay: microseconds / 1e6 })}
        {...automatic('delay')}
      />
      <SelectField<FitSettings['integrators']>
        label="Rigid body"
        value={settings.integrators}
        options={[
          [undefined, 'Auto'],
          [2, 'Free mass, 1/s²'],
          [1, 'Integrator, 1/s'],
          [0, 'None'],
        ]}
        onChange={(integrators) => change({ integrators })}
      />
      <SelectField<FitSettings['allowUnstable']>
        id="unstable"
        label="Poles"
        value={settings.allowUnstable === true || undefined}
        options={[
          [undefined, 'Stable only'],
          [true, 'May be unstable'],
        ]}
        onChange={(allowUnstable) => change({ allowUnstable })}
      />
      <NumberField
        label="Discrete time at"
        unit="Hz"
        placeholder="Continuous"
        value={settings.sampleRateHz}
        rule={positive}
        onCommit={(sampleRateHz) => change({ sampleRateHz })}
        onClear={() => change({ sampleRateHz: undefined })}
      />
    </Panel>
  );
}
