import { layoutOf } from '../items/slots.ts';
import { listOf, type Stream } from '../items/stream.ts';
import { type Code, type Fields, js, stepValue, variable } from '../syntax/code.ts';
import type { NodeContext } from './context.ts';
import type { Made } from './per-item.ts';

interface Trigger {
  type: string;
  /** Several make one trigger each, as a schedule's rules do. */
  config?: Fields | Fields[];
  connection?: string;
  /** The item that n8n's trigger would have given, or a list of items' JSON. */
  gives(payload: Code): Made | { list: Code };
  /** The payload that would have given these pinned items. */
  pin?(items: unknown[]): unknown;
}

export function drawTrigger(node: NodeContext, { type, config = {}, connection, gives, pin }: Trigger): Stream {
  const { source, conversion } = node;
  const ids = [config].flat().map((settings, index) => {
    const pinned = source.pinned && pin?.(source.pinned);
    const id = index === 0 ? node.id : node.idFor('rule');
    return node.draw(
      { exits: [] },
      { id, type, config: settings, connection, pinned, disabled: source.disabled || undefined },
    ).id;
  });
  const payloads = ids.map(stepValue);
  const payload = conversion.hasOneTrigger ? variable('trigger') : payloads.reduce((a, b) => js`${a} ?? ${b}`);
  const stream = {
    exits: ids.map((from) => ({ from })),
    live: conversion.hasOneTrigger ? undefined : js`${payload} !== undefined`,
    upstream: new Map(),
    choices: new Map([['', ids]]),
  };
  const made = gives(payload);
  return 'list' in made
    ? { ...stream, shared: {}, list: listOf(made.list, layoutOf([]), true) }
    : { ...stream, shared: { ...made } };
}
