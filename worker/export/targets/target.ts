import type { WorkflowNode } from '../../workflow/document.ts';
import type { Setting } from '../project/environment.ts';
import type { Module } from '../syntax/module.ts';

/** What a target is told of the export that it is to start. */
export interface Outline {
  /** Safe as the name of a file, a package or a Worker. */
  slug: string;
  /** Where a run can start, the default first. */
  triggers: WorkflowNode[];
  /** An event that a step waits for, as an example. Unset when no step waits. */
  event?: string;
  hasSettings: boolean;
  /** Code for the runtime's `Project`, which imports the workflows into `module`. */
  projectCode(module: Module): string;
}

/** All that differs between targets. */
export interface Target {
  /** What the README says that the export is. */
  platform: string;
  /** The statements that open a step function, and those that follow it. */
  directive: string[];
  afterStep(name: string): string[];
  allowsEval: boolean;
  /** Whether it has an address that links can lead to. */
  servesHttp: boolean;
  /** Modules of the runtime that it swaps for its own. */
  replaced?: Record<string, string>;
  scripts: Record<string, string>;
  /** Besides those that the source imports. */
  devDependencies: string[];
  /** The type packages in scope. */
  types: string[];
  settings: Setting[];
  ignored: string[];
  /** The files that start a run. */
  entries(outline: Outline): [Module, string[]][];
  configuration?(outline: Outline): Record<string, string>;
  /** The README's sections on running it, in Markdown. */
  guide(outline: Outline): string;
  /** How a trigger reaches it, when that needs saying. */
  noteOn(trigger: WorkflowNode): string | undefined;
}
