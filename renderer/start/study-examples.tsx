import { Dices } from 'lucide-react';
import type { ReactNode } from 'react';
import type { UncertainDesign } from '../../src/project/uncertain.ts';
import { act } from '../state/act.ts';
import { goTo } from '../state/navigation.ts';
import { useResource } from '../state/resource.ts';
import { loadStudy, studyExamples } from '../steps/uncertainty/actions.ts';

async function open(name: string, design: UncertainDesign): Promise<void> {
  if ((await act('newProject', { name })) === undefined) return;
  await loadStudy('Load the example', design);
  goTo('uncertainty');
}

export function StudyExamples(): ReactNode {
  const { value = [], error } = useResource(studyExamples, {});
  if (error) return <p className="hint">{error}</p>;
  return (
    <ul>
      {value.map(({ id, title, design }) => (
        <li key={id}>
          <button type="button" className="row-button" onClick={() => void open(title, design)}>
            <Dices size={17} aria-hidden />
            <span className="row-text">
              <strong>{title}</strong> <span className="hint">{design.description}</span>
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
