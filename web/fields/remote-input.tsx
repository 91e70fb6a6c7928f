import { useQuery } from '@tanstack/react-query';
import { Command } from 'cmdk';
import { ChevronsUpDown } from 'lucide-react';
import { use, useState } from 'react';
import { api, type Page } from '../api/client.ts';
import { useEditor } from '../draft/store.ts';
import { IconButton } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { ranked, SEARCH_ITEM, SearchInput } from '../ui/search-list.tsx';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { TextInput } from './text-inputs.tsx';
import { FormScopeContext, type ValueProps } from './types.ts';

interface Option {
  value: string;
  label: string;
}

const MOST_SHOWN = 200;

function useOptions(field: string) {
  const { nodeId } = use(FormScopeContext);
  const node = useEditor(({ document }) => document.nodes.find(({ id }) => id === nodeId));
  const request = { type: node?.type, field, connection: node?.connection, config: node?.config };
  return useQuery({
    queryKey: ['options', request],
    queryFn: async () => (await api<Page<Option>>('POST', '/options', request)).items,
    staleTime: 30_000,
    retry: false,
  });
}

function OptionList({ field, onPick }: { field: string; onPick(option: Option): void }) {
  const { data: options, error, refetch } = useOptions(field);
  const [search, setSearch] = useState('');
  const found = ranked(options ?? [], search, ({ label, value }) => [label, value]).slice(0, MOST_SHOWN);
  return (
    <Command shouldFilter={false} label="Search the choices" className="outline-none">
      <SearchInput placeholder="Search" value={search} onValueChange={setSearch} />
      <Command.List tabIndex={0} className="max-h-[50dvh] overflow-y-auto p-2 -outline-offset-2">
        {found.map((option) => (
          <Command.Item key={option.value} value={option.value} className={SEARCH_ITEM} onSelect={() => onPick(option)}>
            <span className="truncate">{option.label}</span>
            {option.value !== option.label && (
              <span className="ml-auto truncate font-mono text-xs text-muted">{option.value}</span>
            )}
          </Command.Item>
        ))}
      </Command.List>
      {!options && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {options && found.length === 0 && <Notice title="Nothing to choose">You can still type a value.</Notice>}
    </Command>
  );
}

/** Text, or one of the choices that the step's service lists. The service is asked only when the list is opened. */
export function RemoteInput(props: ValueProps) {
  const [isOpen, setOpen] = useState(false);
  const [picked, setPicked] = useState<Option>();
  return (
    <>
      <div className="grid grid-cols-[minmax(0,1fr)_auto] gap-1.5">
        <TextInput {...props} />
        <IconButton tone="plain" label="Choose from a list" icon={ChevronsUpDown} onClick={() => setOpen(true)} />
      </div>
      {picked && picked.value === props.value && picked.label !== picked.value && (
        <p className="text-xs">{picked.label}</p>
      )}
      {isOpen && (
        <Dialog title={props.schema.title ?? 'Choose'} size="narrow" isBare onClose={() => setOpen(false)}>
          <OptionList
            field={String(props.path[0])}
            onPick={(option) => {
              props.onChange(option.value);
              setPicked(option);
              setOpen(false);
            }}
          />
        </Dialog>
      )}
    </>
  );
}
