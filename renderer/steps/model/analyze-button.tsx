import { Ruler } from 'lucide-react';
import type { ReactNode } from 'react';
import { act } from '../../state/act.ts';
import { awaitInHistory } from '../../state/awaited.ts';
import { Button } from '../../ui/button.tsx';

export const AnalyzeButton = ({ place }: { place: number }): ReactNode => (
  <Button
    icon={Ruler}
    title="Its norms, and its margins as a loop gain"
    onClick={async () => awaitInHistory(await act('analyzeCase', { plant: place }))}
  >
    Analyze the file
  </Button>
);
