import { useQuery } from '@tanstack/react-query';
import { Pencil, Plus } from 'lucide-react';
import { useState } from 'react';
import { connectionsQuery } from '../api/connections.ts';
import { OnlyWith } from '../session/only-with.tsx';
import { IconButton } from '../ui/button.tsx';
import { Field, Select } from '../ui/field.tsx';
import { ConnectButton } from './connect-button.tsx';
import { ConnectionDialog } from './connection-dialog.tsx';

interface ConnectionPickerProps {
  /** The types of connection that will do. */
  types: readonly string[];
  value: string | undefined;
  onChange(name: string | undefined): void;
  isRequired?: boolean;
  problems?: string[];
}

/** A labelled field that chooses a connection, or makes, changes and tests one in place. */
export function ConnectionPicker({ types, value, onChange, isRequired, problems = [] }: ConnectionPickerProps) {
  const { data: connections, error } = useQuery(connectionsQuery);
  const [dialog, setDialog] = useState<'new' | 'edit'>();
  const fitting = connections?.filter(({ type }) => types.includes(type)) ?? [];
  const named = connections?.find(({ name }) => name === value);
  const chosen = fitting.find(({ name }) => name === value);

  // An imported workflow names connections that this workspace may not have yet.
  const isMissing = Boolean(connections && value && !named);
  const own = [
    error?.message,
    isMissing && `There is no connection named "${value}". Add it, or choose another`,
    named && !chosen && `"${value}" is of type ${named.type}, which this step cannot use`,
    chosen?.statusReason && `It needs authorization. ${chosen.statusReason}`,
  ].filter((problem) => typeof problem === 'string');

  return (
    <>
      <Field label="Connection" isRequired={isRequired} problems={own.length > 0 ? own : problems}>
        {(control) => (
          <div className="flex gap-1">
            <Select
              {...control}
              className="min-w-0"
              value={value ?? ''}
              onChange={({ target }) => onChange(target.value || undefined)}
            >
              <option value="">{isRequired ? 'Choose one' : 'None'}</option>
              {value && !chosen && <option>{value}</option>}
              {fitting.map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </Select>
            <OnlyWith permission="write">
              {chosen && (
                <IconButton label="Edit or test this connection" icon={Pencil} onClick={() => setDialog('edit')} />
              )}
              <IconButton label="New connection" tone="plain" icon={Plus} onClick={() => setDialog('new')} />
            </OnlyWith>
          </div>
        )}
      </Field>
      {chosen?.status === 'needs-authorization' && <ConnectButton connection={chosen} />}
      {dialog && (
        <ConnectionDialog
          stored={dialog === 'edit' ? chosen : undefined}
          types={types}
          suggestedName={isMissing ? value : undefined}
          onSaved={({ name }) => name === value || onChange(name)}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  );
}
