import { Play } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { CommandInput, CommandOutput } from '../../../src/service/commands/index.ts';
import { act } from '../../state/act.ts';
import { call } from '../../state/call.ts';
import { beginStudy } from '../../studies/studies.ts';
import { Button } from '../../ui/button.tsx';
import { messageOf } from '../../ui/message-of.ts';
import { Message } from '../../ui/message.tsx';

type Request = CommandInput<'certify'>;
type Plan = CommandOutput<'planCertificate'>;

/** Not kept as a resource, since a plan that waits gives way to the next. */
function usePlan(request: Request): Plan | undefined {
  const key = JSON.stringify(request);
  const [last, setLast] = useState<{ key: string; plan: Plan }>();
  useEffect(() => {
    let isWanted = true;
    void call('planCertificate', JSON.parse(key) as Request)
      .catch((error: unknown): Plan => ({ status: 'bad-input', message: messageOf(error) }))
      .then((plan) => isWanted && setLast({ key, plan }));
    return () => {
      isWanted = false;
    };
  }, [key]);
  return last?.key === key ? last.plan : undefined;
}

/** The size and likely time, or why the request is refused, above the button that starts it. */
export function StartFooter({ request }: { request: Request }): ReactNode {
  const plan = usePlan(request);
  const isRefused = plan?.status === 'bad-input';
  return (
    <>
      <p
        className={isRefused ? 'hint tone-danger' : 'hint'}
        role={isRefused ? 'alert' : 'status'}
        aria-busy={!plan}
      >
        {plan ? (
          <Message text={plan.status === 'planned' ? `${plan.message}.` : plan.message} />
        ) : (
          'Working out the size and the time…'
        )}
      </p>
      <Button
        icon={Play}
        variant="primary"
        disabled={isRefused}
        onClick={() => {
          beginStudy();
          return act('certify', request);
        }}
      >
        Prove a bound
      </Button>
    </>
  );
}
