import { useMutation } from '@tanstack/react-query';
import { Pin, Play } from 'lucide-react';
import { useState } from 'react';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../../../worker/workflow/document.ts';
import type { Run, Step, StepSummary } from '../../../worker/workflow/run.ts';
import { api } from '../../api/client.ts';
import { fetchPage, refreshRuns } from '../../api/runs.ts';
import { useEditorStore } from '../../draft/store.ts';
import { labelOf } from '../../graph/ids.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field, Select } from '../../ui/field.tsx';
import { Choice } from './run-filters.tsx';
import { JsonField } from './samples/json-field.tsx';
import { parseTyped, toTyped } from './samples/json-text.ts';
import { usePastRuns } from './samples/past-runs.ts';
import { sampleInputOf } from './samples/sample-input.ts';

/** The last input that was typed for each trigger, for as long as the page lives. */
const typed = new Map<string, string>();

/** A run's input is the output of the trigger that it started at. */
async function readStartOf(runId: string): Promise<Step> {
  const { document } = await api<{ document: WorkflowDocument }>('GET', `/runs/${runId}/document`);
  const triggers = document.nodes.filter(isTrigger).map(({ id }) => id);
  const { items } = await fetchPage<StepSummary>(`/runs/${runId}/steps`, { data: 'false', limit: '200' });
  const start = items.find(({ node, status }) => triggers.includes(node) && status !== 'skipped');
  if (!start) throw new Error('That run has no input');
  return api<Step>('GET', `/runs/${runId}/steps/${encodeURIComponent(start.key)}`);
}

export function RunDialog({ onClose }: { onClose(): void }) {
  const store = useEditorStore();
  const { workflowId, document, catalogue, autosave } = store.getState();
  const triggers = document.nodes.filter((node) => isTrigger(node) && !node.disabled);
  const pinned = document.nodes.filter((node) => !isTrigger(node) && node.pinned !== undefined);
  const keyOf = (node?: WorkflowNode) => JSON.stringify([workflowId, node?.id, node?.pinned]);
  const textFor = (node?: WorkflowNode) => typed.get(keyOf(node)) ?? toTyped(node ? sampleInputOf(node) : {});
  const [trigger, setTrigger] = useState(triggers.find(({ type }) => type === 'trigger/manual') ?? triggers[0]);
  const [text, setText] = useState(() => textFor(trigger));
  const pastRuns = usePastRuns(workflowId);

  const reuse = useMutation({
    mutationFn: readStartOf,
    onSuccess({ node, output }) {
      setTrigger(triggers.find(({ id }) => id === node) ?? trigger);
      setText(toTyped(output));
    },
  });
  const start = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      const body = { input: parseTyped(text), trigger: trigger?.id, test: true };
      await autosave.flush();
      store.setState({ runId: (await api<Run>('POST', `/workflows/${workflowId}/runs`, body)).id });
      void refreshRuns();
      onClose();
    },
  });

  function choose(id: string) {
    const chosen = triggers.find((node) => node.id === id);
    setTrigger(chosen);
    setText(textFor(chosen));
    reuse.reset();
  }

  function type(changed: string) {
    typed.set(keyOf(trigger), changed);
    setText(changed);
    reuse.reset();
  }

  const isBusy = start.isPending || reuse.isPending;
  return (
    <Dialog title="Run the draft" description="Steps really run, and call the services they name." onClose={onClose}>
      {triggers.length > 1 && (
        <Field label="Trigger">
          {(control) => (
            <Select {...control} value={trigger?.id} onChange={({ target }) => choose(target.value)}>
              {triggers.map((node) => (
                <option key={node.id} value={node.id}>
                  {labelOf(node, catalogue)}
                </option>
              ))}
            </Select>
          )}
        </Field>
      )}
      <JsonField
        label="Input"
        hint="JSON. Templates see it as trigger"
        problem={start.error?.message}
        text={text}
        onChange={type}
        onSubmit={() => isBusy || start.mutate()}
      />
      {pastRuns.length > 0 && (
        <Choice
          label="Past run"
          any="Or fill it in from a past run…"
          options={pastRuns}
          value={reuse.variables}
          onChange={(id) => id && reuse.mutate(id)}
        />
      )}
      {pinned.length > 0 && (
        <p className="flex gap-2 text-xs text-muted wrap-anywhere">
          <Pin aria-hidden className="mt-px size-3.5 shrink-0 text-accent" />
          Pinned, and so not run: {pinned.map((node) => labelOf(node, catalogue)).join(', ')}
        </p>
      )}
      <DialogActions>
        <Button tone="primary" icon={Play} disabled={isBusy} onClick={() => start.mutate()}>
          Start run
        </Button>
      </DialogActions>
    </Dialog>
  );
}
