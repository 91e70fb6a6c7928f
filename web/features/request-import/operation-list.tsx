import { Command } from 'cmdk';
import { useState } from 'react';
import type { OperationSummary } from '../../../worker/workflow/requests/openapi-document.ts';
import { ranked, SEARCH_ITEM, SearchInput } from '../../ui/search-list.tsx';
import { countOf } from '../../ui/words.ts';

const MOST_SHOWN = 50;

interface OperationListProps {
  operations: OperationSummary[];
  onChoose(id: string): void;
}

export function OperationList({ operations, onChoose }: OperationListProps) {
  const [search, setSearch] = useState('');
  const found = ranked(operations, search, ({ summary, id, operationId = '' }) => [summary, id, operationId]);
  return (
    <Command label="Search operations" shouldFilter={false} className="rounded-lg border">
      <SearchInput autoFocus placeholder="Search operations" value={search} onValueChange={setSearch} />
      <Command.List label="Operations" className="max-h-96 overflow-y-auto p-1">
        {found.slice(0, MOST_SHOWN).map(({ id, summary, isDeprecated }) => (
          <Command.Item key={id} value={id} className={SEARCH_ITEM} onSelect={() => onChoose(id)}>
            <span className="min-w-0">
              <span className="block truncate font-medium">{summary}</span>
              <span className="block truncate font-mono text-xs text-muted">
                {id}
                {isDeprecated && ' · deprecated'}
              </span>
            </span>
          </Command.Item>
        ))}
      </Command.List>
      <p role="status" className="border-t px-3 py-2 text-xs text-muted">
        {countOf(found.length, 'operation')}
        {found.length > MOST_SHOWN && `. The first ${MOST_SHOWN} are shown, so search for the others`}
      </p>
    </Command>
  );
}
