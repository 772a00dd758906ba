import type { ReactNode } from 'react';
import { marginSections } from '../../../src/verify/margin-sections.ts';
import { judge } from '../../../src/verify/requirements.ts';
import type { VerifyResult } from '../../../src/workflow/verify.ts';
import { PolePlot } from '../../plots/plane/pole-plot.tsx';
import { useProject } from '../../state/app-state.ts';
import { Callout } from '../../ui/callout.tsx';
import { Card, CardGrid } from '../../ui/layout.tsx';
import { Remarks } from '../../ui/message.tsx';
import { SectionCard } from './margin-table-view.tsx';
import { describeMargin } from './margins.ts';
import { markedPoleSets } from './poles-view.tsx';

/** A run of kind `verify`, judged by the project's requirements. */
export function VerifiedLoop({ result }: { result: VerifyResult }): ReactNode {
  const { workspace } = useProject();
  const { status, margins, frequency, warnings, remarks } = result;
  const missed = judge(margins, workspace.requirements)
    .filter(({ passes }) => !passes)
    .map((margin) => describeMargin(margin, margins.axes.length));
  const labels = frequency.table.map(({ label }) => label);
  return (
    <>
      {status === 'ok' && (
        <Callout
          tone={missed.length > 0 ? 'warning' : 'success'}
          title="The sampled loop is stable."
        >
          {missed.length > 0 && `It misses your requirements: ${missed.join(', ')}.`}
        </Callout>
      )}
      <Remarks isCard {...{ warnings, remarks }} />
      <div className="verify-tables">
        {marginSections(frequency.table).map((section) => (
          <SectionCard key={section.title} {...{ section, labels }} />
        ))}
      </div>
      <CardGrid>
        <Card kind="wide-plot">
          <PolePlot title="Poles of the sampled loop" sets={markedPoleSets(frequency.poles)} />
        </Card>
      </CardGrid>
    </>
  );
}
