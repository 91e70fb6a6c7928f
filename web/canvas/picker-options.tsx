import { LayoutGrid, List, SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { Menu } from '../ui/menu.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';
import { preference } from '../ui/preferences.ts';

export const pickerViewPreference = preference<'list' | 'grid'>('picker-view', 'list');
export const hiddenCategoriesPreference = preference<string[]>('picker-hidden', []);

export function PickerOptions({ categories }: { categories: string[] }) {
  const view = pickerViewPreference.useValue();
  const hidden = hiddenCategoriesPreference.useValue();
  const toggle = (name: string) =>
    hiddenCategoriesPreference.set(
      hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name],
    );
  return (
    <Menu
      label="View options"
      icon={SlidersHorizontal}
      align="start"
      items={[
        { label: 'List', icon: List, checked: view === 'list', onSelect: () => pickerViewPreference.set('list') },
        { label: 'Grid', icon: LayoutGrid, checked: view === 'grid', onSelect: () => pickerViewPreference.set('grid') },
        'separator',
        { heading: 'Categories to show' },
        ...categories.map((name) => ({ label: name, checked: !hidden.includes(name), onSelect: () => toggle(name) })),
      ]}
    />
  );
}

interface PickerCategoriesProps {
  groups: [name: string, types: NodeType[]][];
  chosen?: string;
  onChoose(name: string | undefined): void;
  children: ReactNode;
}

const CATEGORY =
  'flex h-8 shrink-0 cursor-pointer items-center gap-2 rounded-md px-2 text-left whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-pressed:bg-subtle aria-pressed:font-medium aria-pressed:text-ink';

export function PickerCategories({ groups, chosen, onChoose, children }: PickerCategoriesProps) {
  return (
    <nav
      aria-label="Categories"
      // The list around it would take Enter for a choice of the highlighted step.
      onKeyDown={(event) => event.key === 'Enter' && event.stopPropagation()}
      className="flex shrink-0 gap-0.5 overflow-auto p-2 max-sm:border-b sm:w-48 sm:flex-col sm:border-r"
    >
      <div className="flex shrink-0 gap-0.5 *:first:flex-1">
        <button
          type="button"
          aria-pressed={chosen === undefined}
          className={CATEGORY}
          onClick={() => onChoose(undefined)}
        >
          All
        </button>
        {children}
      </div>
      {groups.map(([name, [first]]) => (
        <button
          key={name}
          type="button"
          aria-pressed={chosen === name}
          className={CATEGORY}
          onClick={() => onChoose(name)}
        >
          <NodeIcon type={first} size="small" />
          <span className="truncate">{name}</span>
        </button>
      ))}
    </nav>
  );
}
