import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import type { WorkflowSummary } from '../../../worker/shapes/common.ts';
import { workflowsQuery } from '../../api/queries.ts';
import { useChangeWorkflow } from '../../api/workflows.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Field, Input } from '../../ui/field.tsx';

/** A folder exists for as long as a workflow is in it. */
export const foldersOf = (workflows: WorkflowSummary[] = []) =>
  [...new Set(workflows.flatMap(({ folder }) => folder ?? []))].sort((a, b) => a.localeCompare(b));

export function FolderDialog({ workflow, onClose }: { workflow: WorkflowSummary; onClose(): void }) {
  const [folder, setFolder] = useState(workflow.folder ?? '');
  const folders = foldersOf(useQuery({ ...workflowsQuery, refetchOnMount: false }).data);
  const move = useChangeWorkflow(workflow.id);
  const listId = useId();
  return (
    <Dialog title={`Move "${workflow.name}"`} size="narrow" onClose={onClose}>
      <form
        className="grid gap-4"
        onSubmit={(event) => {
          event.preventDefault();
          move.mutate({ folder: folder.trim() || null }, { onSuccess: onClose });
        }}
      >
        <Field label="Folder" hint="Choose one or name a new one. Leave it empty for none">
          {(control) => (
            <Input
              {...control}
              list={listId}
              maxLength={100}
              value={folder}
              onChange={({ target }) => setFolder(target.value)}
            />
          )}
        </Field>
        <datalist id={listId}>
          {folders.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <DialogActions>
          <Button type="submit" tone="primary" disabled={move.isPending}>
            Move
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
