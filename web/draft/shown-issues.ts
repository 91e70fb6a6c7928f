import { useMemo } from 'react';
import type { Issue } from '../../worker/workflow/issues.ts';
import { isObject } from '../../worker/workflow/json.ts';
import { useEditor } from './store.ts';

/** The document's issues, less those of a new step that only say what is yet to be filled in. */
export function useShownIssues(): Issue[] {
  const issues = useEditor((state) => state.issues);
  const newNode = useEditor(({ document, newId }) => newId && document.nodes.find(({ id }) => id === newId));
  return useMemo(() => {
    if (!newNode) return issues;
    const isFilledIn = (field = '') => {
      const [key = ''] = field.split(/[.[]/);
      const value = newNode.config[key] ?? Reflect.get(newNode, key);
      // Rules and rows are built piece by piece, and are incomplete on the way.
      return value !== undefined && !isObject(value) && !Array.isArray(value);
    };
    return issues.filter(({ node, field }) => node !== newNode.id || isFilledIn(field));
  }, [issues, newNode]);
}
