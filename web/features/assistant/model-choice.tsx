import { useQuery } from '@tanstack/react-query';
import { useId } from 'react';
import { api, type Page } from '../../api/client.ts';
import { connectionsQuery } from '../../api/connections.ts';
import { useEditor } from '../../draft/store.ts';
import { Input, Select } from '../../ui/field.tsx';
import { preference } from '../../ui/preferences.ts';

/** The assistant offers the models that this action does. */
const TEXT_ACTION = 'ai/generate-text';
/** Its default model is preferred, where it is on offer. */
const GATEWAY_ACTION = 'ai-gateway/generate-text';

const connectionPreference = preference('assistant-connection', '');
/** By connection. */
const modelPreference = preference<Record<string, string>>('assistant-models', {});

/** The connection and the model that were last chosen, or else the first on offer. */
export function useModelChoice() {
  const { data, error, refetch } = useQuery(connectionsQuery);
  const types = useEditor(({ catalogue }) => catalogue.get(TEXT_ACTION)?.connection?.types);
  const connections = data?.filter(({ type }) => types?.includes(type)).map(({ name }) => name);
  const preferred = connectionPreference.useValue();
  const connection = connections?.includes(preferred) ? preferred : connections?.[0];
  const request = { type: TEXT_ACTION, field: 'model', connection, config: {} };
  const offered = useQuery({
    queryKey: ['assistant-models', connection],
    queryFn: async () => (await api<Page<{ value: string }>>('POST', '/options', request)).items,
    enabled: connection !== undefined,
    staleTime: 300_000,
    retry: false,
  });
  const models = offered.data?.map(({ value }) => value) ?? [];
  const usual = useEditor(({ catalogue }) => catalogue.get(GATEWAY_ACTION)?.input.properties?.model?.default);
  const chosen = new Map(Object.entries(modelPreference.useValue())).get(connection ?? '');
  const model = chosen ?? models.find((name) => name === usual) ?? models[0] ?? '';
  return { connections, connection, models, model, error, refetch };
}

export function ModelChoice({ connections = [], connection = '', models, model }: ReturnType<typeof useModelChoice>) {
  const id = useId();
  const listId = `${id}-models`;
  return (
    <div className="flex min-w-0 flex-1 items-center gap-1.5 text-xs">
      {connections.length > 1 && (
        <Select
          aria-label="Model connection"
          className="max-w-36 min-w-0"
          value={connection}
          onChange={({ target }) => connectionPreference.set(target.value)}
        >
          {connections.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
      <label htmlFor={id} className="pl-1 text-muted">
        Model
      </label>
      <Input
        id={id}
        placeholder="The model's name"
        required
        spellCheck={false}
        className="max-w-56 min-w-0"
        list={listId}
        value={model}
        onChange={({ target }) => modelPreference.set({ ...modelPreference.get(), [connection]: target.value })}
      />
      <datalist id={listId}>
        {models.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </div>
  );
}
