import { createContext } from 'react';
import type { WorkflowEdge } from '../../worker/workflow/document.ts';

/** What the buttons on nodes and edges do. A read-only canvas has none, and shows no buttons. */
export interface Editing {
  addAfter(from: string, port: string): void;
  insertInto(edge: WorkflowEdge): void;
  removeEdge(edge: WorkflowEdge): void;
}

export const EditingContext = createContext<Editing | undefined>(undefined);
