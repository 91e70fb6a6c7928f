import { useMutation } from '@tanstack/react-query';
import { Ban, Link as LinkIcon, Pause, Play, Repeat, RotateCw } from 'lucide-react';
import { use } from 'react';
import { hasEnded, type Run, type RunSummary } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { refreshRuns } from '../../api/runs.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { copyText } from '../../ui/code-block.tsx';
import { Menu, type MenuEntry } from '../../ui/menu.tsx';
import { isStepTest } from '../../ui/words.ts';
import { RunHostContext } from './live/run-host.ts';
import { useIsMended } from './use-is-mended.ts';

interface Control {
  action: 'cancel' | 'pause' | 'resume' | 'retry' | 'rerun';
  version?: 'draft' | 'published';
}

export const canRetry = (run: RunSummary) =>
  (run.status === 'failed' || run.status === 'cancelled') && !isStepTest(run);

export function RunControls({ run }: { run: RunSummary }) {
  const host = use(RunHostContext);
  const canWrite = useCan('write');
  const { mutate, isPending } = useMutation({
    async mutationFn({ action, version }: Control) {
      if (version === 'draft') await host.saveDraft?.();
      const { id } = await api<Run>('POST', `/runs/${run.id}/${action}`, { version });
      if (id !== run.id) host.showRun(id);
      void refreshRuns();
    },
  });
  const button = (control: Control) => ({ disabled: isPending, onClick: () => mutate(control) });
  const entry = (label: string, control: Control): MenuEntry => ({
    label,
    icon: control.action === 'retry' ? RotateCw : Repeat,
    onSelect: () => mutate(control),
  });

  const isMended = useIsMended(run);
  const isGoing = !hasEnded(run.status);
  const canRerun = canWrite && !isStepTest(run);
  const retries = [
    { heading: 'Keep the steps that finished' },
    entry('Retry as it ran', { action: 'retry' }),
    entry('Retry on the draft', { action: 'retry', version: 'draft' }),
    entry('Retry on the published version', { action: 'retry', version: 'published' }),
  ];
  const reruns = [
    { heading: 'Start anew with the same input' },
    entry('Run again', { action: 'rerun' }),
    entry('Run again on the draft', { action: 'rerun', version: 'draft' }),
  ];
  const items: MenuEntry[] = [
    ...(canWrite && canRetry(run) ? retries : []),
    ...(canRerun ? reruns : []),
    'separator',
    { label: 'Copy link', icon: LinkIcon, onSelect: () => copyText(`${location.origin}/runs/${run.id}`) },
  ];

  return (
    <div className="ml-auto flex items-center gap-1.5">
      {canWrite && isGoing && (
        <>
          <Button
            icon={run.status === 'paused' ? Play : Pause}
            onClick={() => mutate({ action: run.status === 'paused' ? 'resume' : 'pause' })}
          >
            {run.status === 'paused' ? 'Resume' : 'Pause'}
          </Button>
          <Button tone="danger" icon={Ban} {...button({ action: 'cancel' })}>
            Cancel
          </Button>
        </>
      )}
      {canWrite && canRetry(run) && (
        <Button
          tone={isMended ? 'primary' : undefined}
          icon={RotateCw}
          {...button({ action: 'retry', version: isMended ? 'draft' : undefined })}
        >
          {isMended ? 'Retry on the corrected draft' : 'Retry'}
        </Button>
      )}
      <Menu label="Run actions" items={items} />
    </div>
  );
}
