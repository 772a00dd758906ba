import type { ReactNode } from 'react';
import type { ChainEntry, ChainSettings } from '../../../src/specify/chain/schema.ts';
import {
  entryName,
  matrixEntryName,
  namedSections,
  type NamedSection,
} from '../../../src/specify/chain/settings.ts';
import { useProject } from '../../state/app-state.ts';
import { notNegative, positive } from '../../ui/rules.ts';
import { parameterLabels, ParameterPanel, type Parameter } from './parameter-panel.tsx';
import { blockTitle, placeTitle } from './structure-edits.ts';
import type { SettingsDraft } from './use-settings-draft.ts';

const parametersOf = (sections: readonly NamedSection[]): Parameter[] =>
  sections.flatMap(({ parameters }, k) =>
    Object.entries(parameters).map(([field, { name, value, quantity }]) => {
      const label = Object.hasOwn(parameterLabels, field) ? parameterLabels[field] : field;
      const isSigned = quantity.kind === 'gain' || quantity.kind === 'coefficient';
      return {
        ...{ name, value },
        label: sections.length > 1 ? `${label}, part ${k + 1}` : label,
        unit: quantity.kind === 'frequency' ? 'Hz' : undefined,
        rule: isSigned ? undefined : field === 'zeroDamping' ? notNegative : positive,
      };
    }),
  );

function groupsOf(
  chain: ChainSettings,
  entry: ChainEntry,
): { key: string; title: string; parameters: Parameter[] }[] {
  const prefix = entry.output === entry.input ? '' : `${placeTitle(entry)}: `;
  return namedSections(chain, entry).map((sections, at) => ({
    key: `${entryName(entry)} ${at}`,
    title: prefix + blockTitle(entry.blocks, at),
    parameters: parametersOf(sections),
  }));
}

/** A panel for each tuned block that drives the axis in view, and for its share of the matrices. */
export function ChainPanels({ draft, axis }: { draft: SettingsDraft; axis: number }): ReactNode {
  const { chain } = draft;
  const { structure } = useProject().workspace;
  if (!chain) return null;
  // A typed matrix that is not tuned is the structure's, and is changed there.
  const asked = 'actuatorMatrix' in structure ? structure.actuatorMatrix : undefined;
  const isTyped = asked?.values !== 'plant' && !asked?.tuned;
  const sensing = (chain.sensorMatrix?.tuned ? chain.sensorMatrix.values[axis] : []).map(
    (value, j) => ({
      name: matrixEntryName('sensorMatrix', axis, j),
      label: `From sensor ${j + 1}`,
      value,
    }),
  );
  const decoupling = (isTyped ? [] : (chain.actuatorMatrix?.values ?? [])).map((row, i) => ({
    name: matrixEntryName('actuatorMatrix', i, axis),
    label: `To actuator ${i + 1}`,
    value: row[axis],
  }));
  return [
    ...chain.entries
      .filter(({ output }) => output === axis + 1)
      .flatMap((entry) => groupsOf(chain, entry)),
    { key: 'decoupling', title: 'Decoupling', parameters: decoupling },
    { key: 'sensing', title: 'Sensor decoupling', parameters: sensing },
  ]
    .filter(({ parameters }) => parameters.length > 0)
    .map(({ key, ...group }) => <ParameterPanel key={key} {...group} draft={draft} />);
}
