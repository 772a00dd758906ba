// What a purified-output law is exported with.
import type { ReactNode } from 'react';
import { range } from '../../../../src/base/numbers.ts';
import { chosenTargets, type ExportSettings } from '../../../../src/export/settings.ts';
import type { RunSummary } from '../../../../src/project/overview.ts';
import type { Workspace } from '../../../../src/project/workspace.ts';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { AxisPicker } from '../../../loop/axis-picker.tsx';
import { useAxisInView } from '../../../state/navigation.ts';
import { useStudy } from '../../../studies/study-frame.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { FormatsPanel } from '../../export/formats-panel.tsx';
import type { Exported } from '../../export/settings.ts';
import { NamesPanel, RangesPanel } from '../../export/signal-panels.tsx';
import type { LawProps } from './law-parts.tsx';

interface LawSize {
  readonly commands: number;
  readonly errors: number;
}

/** The formats are those of Export. The panels keep a list entry for each axis, and a law may have more errors than commands. */
export function lawSettings(
  { exporting, lawExporting: own }: Pick<Workspace, Exported>,
  { commands, errors }: LawSize,
): ExportSettings {
  const fitted = <Value,>(list: Value[] | undefined, count: number): Value[] | undefined =>
    list && range(count).map((k) => list.at(k) ?? list[0]);
  return {
    targets: chosenTargets(exporting),
    precision: exporting.precision,
    wordLength: exporting.wordLength,
    name: own.name,
    commandLimits: fitted(own.commandLimits, commands),
    commandRange: fitted(own.commandRange, commands),
    commandNames: fitted(own.commandNames, commands),
    commandUnits: fitted(own.commandUnits, commands),
    errorRange: fitted(own.errorRange, errors),
    errorNames: fitted(own.errorNames, errors),
    errorUnits: fitted(own.errorUnits, errors),
  };
}

export function useLawSize(law: RunSummary | undefined): LawSize {
  const result = useStudy(law).value?.result;
  const D = result && isOfKind(result, 'purified') ? result.discrete?.D : undefined;
  return { commands: D?.length ?? 1, errors: D?.[0].length ?? 1 };
}

export function LawExportPanels({ law }: Partial<LawProps>): ReactNode {
  const { commands, errors } = useLawSize(law);
  const axes = Math.max(commands, errors);
  const axis = useAxisInView(axes);
  return (
    <>
      <FormatsPanel />
      {axes > 1 && (
        <Panel title="Signals in view">
          <AxisPicker axes={axes} />
        </Panel>
      )}
      <RangesPanel of="lawExporting" {...{ axes, axis }} />
      <NamesPanel of="lawExporting" {...{ axes, axis }} />
    </>
  );
}
