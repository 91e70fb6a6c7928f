import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { EXPORT_TARGETS, type ExportedProject, type ExportTarget } from '../../../worker/workflow/code-export.ts';
import { ApiError, api } from '../../api/client.ts';
import { useEditor } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Select } from '../../ui/field.tsx';
import { preference } from '../../ui/preferences.ts';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { DownloadButton } from './download-button.tsx';
import { ProjectFiles } from './project-files.tsx';
import { Source } from './source.tsx';

const targetPreference = preference<string>('export-target', 'node');

const isTarget = (name: string): name is ExportTarget => Object.hasOwn(EXPORT_TARGETS, name);

function Refused({ error }: { error: ApiError }) {
  const goTo = useEditor((state) => state.goTo);
  const nodes = useEditor((state) => state.document.nodes);
  const issues = error.issues.length > 0 ? error.issues : [{ message: error.message }];
  return (
    <div role="alert" className="grid gap-2">
      <p className="flex items-center gap-1.5 font-medium">
        <CircleAlert aria-hidden className="size-4 text-bad" />
        This cannot be exported yet
      </p>
      <ul className="grid gap-1">
        {issues.map(({ node, field, message }) => (
          <li key={`${node} ${field} ${message}`}>
            <button
              type="button"
              onClick={() => goTo(node, field)}
              className="w-full cursor-pointer rounded-md border p-2 text-left wrap-anywhere hover:bg-subtle"
            >
              <span className="block font-medium">{nodes.find(({ id }) => id === node)?.label ?? node}</span>
              <span className="text-muted">{message}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function StepCode({ project, id }: { project: ExportedProject; id: string }) {
  const select = useEditor((state) => state.select);
  const label = useEditor((state) => state.document.nodes.find((node) => node.id === id)?.label);
  const code = project.nodes.find((node) => node.id === id)?.code;
  return (
    <>
      <div className="flex items-center justify-between gap-2">
        <h2 className="truncate font-medium">{label || id}</h2>
        <Button onClick={() => select([])}>Whole workflow</Button>
      </div>
      {code ? <Source label="Code of the step" text={code} /> : <p className="text-muted">This step has no code.</p>}
    </>
  );
}

/** The saved draft as code: the selected step's, or else the whole project. */
export function CodePanel() {
  const workflowId = useEditor((state) => state.workflowId);
  const selectedId = useEditor((state) => state.selectedId);
  const revision = useEditor((state) => state.save.revision);
  const chosen = targetPreference.useValue();
  const target = isTarget(chosen) ? chosen : 'node';
  const { data, error, refetch, isFetching } = useQuery({
    queryKey: ['code', workflowId, revision, target],
    queryFn: () => api<ExportedProject>('GET', `/workflows/${workflowId}/code?target=${target}`),
    placeholderData: keepPreviousData,
    // It also follows from connections and called workflows, which change elsewhere.
    gcTime: 0,
  });

  function content() {
    if (error instanceof ApiError && error.status === 422) return <Refused error={error} />;
    if (error) return <LoadFailed error={error} retry={refetch} />;
    if (!data) return <Loading />;
    return selectedId ? <StepCode project={data} id={selectedId} /> : <ProjectFiles project={data} />;
  }

  return (
    <div aria-busy={isFetching} className="flex h-full flex-col gap-3 p-3">
      <div className="flex gap-2">
        <Select aria-label="Runs on" value={target} onChange={(event) => targetPreference.set(event.target.value)}>
          {Object.entries(EXPORT_TARGETS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </Select>
        <DownloadButton target={target} disabled={!data || Boolean(error)} />
      </div>
      {content()}
    </div>
  );
}
