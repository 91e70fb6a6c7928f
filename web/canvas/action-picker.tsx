import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Command } from 'cmdk';
import { useState } from 'react';
import { isTrigger } from '../../worker/workflow/document.ts';
import { searchNodeTypes } from '../../worker/workflow/node-search.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { connectionsQuery } from '../api/connections.ts';
import { useEditorStore } from '../draft/store.ts';
import { fitsPlacement, type Placement, placeStep } from '../graph/placement.ts';
import { Dialog } from '../ui/dialog.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';
import { SEARCH_ITEM, SearchGroup, SearchInput } from '../ui/search-list.tsx';
import { focusOnCanvas } from './focus.ts';
import {
  hiddenCategoriesPreference,
  PickerCategories,
  PickerOptions,
  pickerViewPreference,
} from './picker-options.tsx';

const CORE_FAMILIES = ['flow', 'http', 'data', 'files'];

/** What is built in comes before the services, and triggers first only while the workflow has none. */
function sorted(types: NodeType[], needsTrigger: boolean): NodeType[] {
  const families = needsTrigger ? ['trigger', ...CORE_FAMILIES] : [...CORE_FAMILIES, 'trigger'];
  const rank = ({ type }: NodeType) => {
    const index = families.indexOf(type.split('/')[0] ?? '');
    return index < 0 ? families.length : index;
  };
  return types.toSorted((a, b) => rank(a) - rank(b) || a.category.localeCompare(b.category));
}

function Choices({
  types,
  showsCategory,
  onPick,
}: {
  types: NodeType[];
  showsCategory?: boolean;
  onPick(type: NodeType): void;
}) {
  const isGrid = pickerViewPreference.useValue() === 'grid';
  return (
    <div className={clsx(isGrid && 'grid grid-cols-3 gap-1 sm:grid-cols-4')}>
      {types.map((type) => (
        <Command.Item
          key={type.type}
          value={type.type}
          title={isGrid ? type.description : undefined}
          onSelect={() => onPick(type)}
          className={clsx(SEARCH_ITEM, isGrid && 'flex-col py-3 text-center')}
        >
          <NodeIcon type={type} />
          <span className="min-w-0 flex-1">
            <span className="block font-medium">{type.label}</span>
            {!isGrid && <span className="block truncate text-xs text-muted">{type.description}</span>}
          </span>
          {showsCategory && <span className="shrink-0 text-xs text-muted">{type.category}</span>}
        </Command.Item>
      ))}
    </div>
  );
}

export function ActionPicker({ placement }: { placement: Placement }) {
  const store = useEditorStore();
  const { catalogue, document } = store.getState();
  const [search, setSearch] = useState('');
  const [category, setCategory] = useState<string>();
  const { data: connections = [] } = useQuery(connectionsQuery);
  const hidden = hiddenCategoriesPreference.useValue();
  const fitting = [...catalogue.values()].filter((type) => fitsPlacement(type, placement, document));
  const groups = Map.groupBy(sorted(fitting, !document.nodes.some(isTrigger)), (type) => type.category);
  const listed = [...groups].filter(([name]) => !hidden.includes(name));
  // A search looks everywhere, hidden categories included.
  const found = search.trim() ? searchNodeTypes([...groups.values()].flat(), search) : undefined;
  const close = () => store.setState({ picking: undefined });

  function pick(type: NodeType) {
    const { document: current, edit, select } = store.getState();
    const { id, edits } = placeStep(type, placement, current, catalogue);
    const usable = connections.filter(
      (stored) => type.connection?.required && type.connection.types.includes(stored.type),
    );
    if (usable.length === 1) edits.push({ op: 'updateNode', id, set: { connection: usable[0]?.name } });
    close();
    if (!edit(...edits)) return;
    select([id]);
    store.setState({ tab: 'edit', isPanelOpen: true, newId: id });
    focusOnCanvas(id);
  }

  return (
    <Dialog title={placement.kind === 'instead' ? 'Replace the step' : 'Add a step'} size="wide" isBare onClose={close}>
      <Command shouldFilter={false} label="Search steps" className="outline-none">
        <SearchInput placeholder="Search steps" value={search} onValueChange={setSearch} />
        <div className="flex h-[min(62dvh,32rem)] max-sm:flex-col">
          <PickerCategories
            groups={listed}
            chosen={found ? undefined : category}
            onChoose={(name) => {
              setCategory(name);
              setSearch('');
            }}
          >
            <PickerOptions categories={[...groups.keys()]} />
          </PickerCategories>
          <div className="relative min-h-0 min-w-0 flex-1">
            <Command.List
              key={category}
              tabIndex={0}
              className="h-full scroll-py-8 overflow-y-auto p-2 -outline-offset-2"
            >
              {found && <Choices types={found} showsCategory onPick={pick} />}
              {!found &&
                listed
                  .filter(([name]) => category === undefined || name === category)
                  .map(([name, types]) => (
                    <SearchGroup key={name} heading={name}>
                      <Choices types={types} onPick={pick} />
                    </SearchGroup>
                  ))}
            </Command.List>
            {found?.length === 0 && (
              <p className="absolute inset-0 grid place-content-center p-6 text-center text-muted">
                No step matches. An HTTP request can call any service.
              </p>
            )}
          </div>
        </div>
      </Command>
    </Dialog>
  );
}
