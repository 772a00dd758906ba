import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommandOutput } from '../../../src/service/commands/index.ts';
import type { Source } from '../../../src/workflow/design-file.ts';
import { edit } from '../../state/act.ts';
import { chooseFiles, chooseGeneralizedCases } from '../../state/importing.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Facts } from '../../ui/figures.tsx';
import { formatHz } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';

export type PlantFacts = CommandOutput<'describeGeneralized'>;

const removeCase = (file: string): Promise<unknown> =>
  edit(`Remove ${file}`, ({ workspace }) => {
    const { generalizedPlant: first, otherGeneralizedPlants: others } = workspace;
    const [generalizedPlant = null, ...rest] = [first, ...others].filter(
      (one) => one?.file !== file,
    );
    return { generalizedPlant, otherGeneralizedPlants: rest.filter((one) => one !== null) };
  });

/** `plant` describes the first case. */
export function PlantPanel({
  cases,
  plant,
}: {
  cases: readonly Source[];
  plant: PlantFacts;
}): ReactNode {
  const replace = (
    <Button variant="quiet" onClick={() => chooseFiles()}>
      Replace…
    </Button>
  );
  const isAlone = cases.length === 1;
  return (
    <Panel title="Generalized plant" aside={replace}>
      {!isAlone && (
        <ol className="chain-blocks" aria-label="Cases">
          {cases.map(({ file }) => (
            <li key={file} className="row">
              <span className="truncated" title={file}>
                {file}
              </span>
              <IconButton icon={X} label={`Remove ${file}`} onClick={() => removeCase(file)} />
            </li>
          ))}
        </ol>
      )}
      <Facts
        facts={[
          ...(isAlone ? [['File', cases[0].file] as const] : []),
          [isAlone ? 'States' : 'States of the first', plant.states],
          ['Inputs w, u', `${plant.disturbances}, ${plant.controls}`],
          ['Outputs z, y', `${plant.errors}, ${plant.measurements}`],
          ['Time', plant.Ts ? `Sampled at ${formatHz(1 / plant.Ts)}` : 'Continuous'],
        ]}
      />
      <Button icon={Plus} onClick={chooseGeneralizedCases}>
        Add a case…
      </Button>
    </Panel>
  );
}
