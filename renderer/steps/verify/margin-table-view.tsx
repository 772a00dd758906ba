import type { ReactNode } from 'react';
import { marginSections, type MarginSection } from '../../../src/verify/margin-sections.ts';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { useResource } from '../../state/resource.ts';
import type { Design } from '../../state/resources.ts';
import { Loading } from '../../ui/empty-state.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';
import { TableCard } from '../../ui/table-card.tsx';
import { marginTables } from './findings.ts';
import { SubjectsPanel } from './subjects-panel.tsx';

export function SectionCard({
  section: { title, rows },
  labels,
}: {
  section: MarginSection;
  labels: readonly string[];
}): ReactNode {
  return (
    <TableCard
      head={[title, ...labels]}
      rows={rows.map(({ label, unit, cells }) => [
        <>
          {label} {unit && <span className="hint">({unit})</span>}
        </>,
        ...cells.map((cell) => cell.replace('-', '−')),
      ])}
    />
  );
}

export function MarginTableView({ design }: { design: Design }): ReactNode {
  const { value: table, error, isLoading } = useResource(marginTables, design.runId);
  if (!table || isLoading) return <Loading error={error} />;
  const labels = table.map(({ label }) => label);
  return (
    <Screen
      panels={
        <>
          <SubjectsPanel subjects={table} />
          <Panel title="Reading the table">
            <p className="hint">
              The loop is stable when −1 is encircled once for each unstable pole of the open loop.
              An unstable loop has no margins.
            </p>
            <p className="hint">
              The bandwidth is where the loop gain first falls through 0 dB. The modulus margin is
              its least distance to −1.
            </p>
            <p className="hint">
              A disk margin covers gain and phase changing together; the two figures are its
              extremes. With several loops, the last table lets all change at once, and is a lower
              bound in any units.
            </p>
          </Panel>
        </>
      }
    >
      <ControllerNotice />
      <div className={labels.length > 2 ? 'verify-tables verify-tables-wide' : 'verify-tables'}>
        {marginSections(table).map((section) => (
          <SectionCard key={section.title} {...{ section, labels }} />
        ))}
      </div>
    </Screen>
  );
}
