import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import type { Connection } from '../../worker/shapes/common.ts';
import type { ConnectionTypeInfo, TestResult } from '../../worker/shapes/connections.ts';
import { type FieldSchema, isFieldShown } from '../../worker/workflow/node-type.ts';
import { api } from '../api/client.ts';
import { connectionPath, connectionsQuery } from '../api/connections.ts';
import { Button } from '../ui/button.tsx';
import { DialogActions } from '../ui/dialog.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Field, Input } from '../ui/field.tsx';
import { AwaitingConsent, RedirectAddress, SetupGuide } from './oauth-parts.tsx';
import { Outcome, problemsWith } from './parts.tsx';
import { openConsentWindow, useConsent } from './use-consent.ts';
import { fromTyped, toTyped, ValueField } from './value-field.tsx';

function freeName(base: string, taken: Connection[]): string {
  let name = base;
  for (let count = 2; taken.some((connection) => connection.name === name); count++) name = `${base}-${count}`;
  return name;
}

interface ConnectionFormProps {
  type: ConnectionTypeInfo;
  /** The connection to change. Unset for a new one. */
  stored?: Connection;
  suggestedName?: string;
  /** What a new connection's fields start with. */
  suggestedValues?: Record<string, unknown>;
  onSaved(connection: Connection): void;
}

export function ConnectionForm({ type, stored: given, suggestedName, suggestedValues, onSaved }: ConnectionFormProps) {
  // A form that waits for consent stays open, and from then on changes what it saved.
  const [stored, setStored] = useState(given);
  const queryClient = useQueryClient();
  const { data: connections = [] } = useQuery(connectionsQuery);
  const [typedName, setName] = useState(suggestedName);
  const name = typedName ?? freeName(type.type, connections);
  const all = Object.entries(type.fields.properties ?? {});
  const textsOf = (connection?: Pick<Connection, 'values'>) =>
    Object.fromEntries(all.map(([key, schema]) => [key, toTyped(connection?.values[key], schema)]));
  const storedTexts = textsOf(stored);
  const [texts, setTexts] = useState(suggestedValues ? textsOf({ values: suggestedValues }) : storedTexts);

  const typed = Object.fromEntries(all.map(([key, schema]) => [key, fromTyped(texts[key] ?? '', schema)]));
  const fields = all.filter(([, schema]) => isFieldShown(schema, type.fields, typed));
  const values = Object.fromEntries(fields.map(([key]) => [key, typed[key]]));
  const hasMoved = all.some(
    ([key, { secret, keepsSecrets }]) => !secret && !keepsSecrets && texts[key] !== storedTexts[key],
  );

  const takesConsent = type.oauth && (typed.grant ?? 'authorization-code') === 'authorization-code';
  const consent = useConsent(onSaved);

  // gcTime keeps the cache from holding on to the secrets that these were made with.
  const quietly = { meta: { showsOwnError: true }, gcTime: 0 };
  const testPath = stored ? connectionPath(stored.name) : `/connection-types/${type.type}`;
  const test = useMutation({ ...quietly, mutationFn: () => api<TestResult>('POST', `${testPath}/test`, { values }) });
  const save = useMutation({
    ...quietly,
    mutationFn: (_consenting?: { popup: Window | null }) =>
      stored
        ? api<Connection>('PUT', connectionPath(stored.name), { values })
        : api<Connection>('POST', '/connections', { name, type: type.type, values }),
    async onSuccess(connection, consenting) {
      await queryClient.invalidateQueries(connectionsQuery);
      if (!consenting) return onSaved(connection);
      setStored(connection);
      setTexts(textsOf(connection));
      consent.begin(connection, consenting.popup);
    },
    onError: (_error, consenting) => consenting?.popup?.close(),
  });
  const error = save.error ?? test.error;
  const isExplainedAtField = ['name', ...fields.map(([key]) => key)].some((key) => problemsWith(error, key).length > 0);

  function clearResults() {
    test.reset();
    save.reset();
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    // React passes a dialog's events on to whatever form it was opened from.
    event.stopPropagation();
    clearResults();
    save.mutate(takesConsent ? { popup: openConsentWindow() } : undefined);
  }

  const toField = ([key, schema]: [string, FieldSchema]) => (
    <ValueField
      key={key}
      name={key}
      schema={schema}
      text={texts[key] ?? ''}
      isRequired={type.fields.required?.includes(key) ?? false}
      isKept={stored !== undefined && schema.secret === true && !hasMoved}
      problems={problemsWith(error, key)}
      onChange={(text) => {
        clearResults();
        setTexts({ ...texts, [key]: text });
      }}
    />
  );
  // An OAuth type has many settings that few people change.
  const folded = fields.filter(([, { group }]) => type.oauth && group);

  return (
    <form onSubmit={submit} className="grid grid-cols-1 gap-3">
      {!stored && (
        <Field
          label="Name"
          hint="Workflows refer to it by this, so it is permanent"
          problems={problemsWith(error, 'name')}
        >
          {(control) => (
            <Input
              {...control}
              autoFocus
              autoComplete="off"
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
          )}
        </Field>
      )}
      {type.guide && <SetupGuide guide={type.guide} />}
      {takesConsent && <RedirectAddress />}
      {fields.filter((entry) => !folded.includes(entry)).map(toField)}
      {folded.length > 0 && (
        <Disclosure title="Advanced" opensWhen={folded.some(([key]) => problemsWith(error, key).length > 0)}>
          {folded.map(toField)}
        </Disclosure>
      )}
      {consent.url && <AwaitingConsent url={consent.url} />}
      {stored && hasMoved && <p className="text-warn">This could send the secret somewhere new, so enter it again.</p>}
      {test.data && <Outcome {...test.data} />}
      {error && !isExplainedAtField && <Outcome ok={false} message={error.message} />}
      <DialogActions>
        {type.testable && (stored || !takesConsent) && (
          <Button
            disabled={test.isPending}
            onClick={() => {
              clearResults();
              test.mutate();
            }}
          >
            {test.isPending ? 'Testing…' : 'Test'}
          </Button>
        )}
        {takesConsent && (
          <Button
            disabled={save.isPending}
            onClick={() => {
              clearResults();
              save.mutate(undefined);
            }}
          >
            Save
          </Button>
        )}
        <Button type="submit" tone="primary" disabled={save.isPending}>
          {takesConsent ? 'Connect' : 'Save'}
        </Button>
      </DialogActions>
    </form>
  );
}
