import { Unconvertible } from '../source/unconvertible.ts';
import { js, member, typed, variable } from '../syntax/code.ts';
import { ADDED_METHODS } from './methods.ts';
import { itemNames } from './nodes.ts';
import type { ExpressionScope } from './scope.ts';
import { Builtin, type Term, toValue } from './term.ts';
import { currentTime, dateTimeTerm, startOf, timeTerm } from './times.ts';

function variables(name: string, scope: ExpressionScope): Builtin {
  return new Builtin(name, {
    anyKey(key) {
      scope.note('setup', `It read ${name}.${key}. Add a variable named ${key} to this workspace`);
      return member(variable('vars'), key);
    },
  });
}

function otherNames(scope: ExpressionScope): Record<string, () => Term> {
  const runId = () => typed('string', js`run.id`);
  return {
    $now: () => timeTerm(currentTime(scope.zone()), scope),
    $today: () => timeTerm(startOf(currentTime(scope.zone()), 'day'), scope),
    DateTime: () => dateTimeTerm(scope),
    $itemIndex: () => scope.index,
    $position: () => scope.index,
    $runIndex: () => scope.runIndex,
    $env: () => variables('$env', scope),
    $vars: () => variables('$vars', scope),
    $workflow: () =>
      new Builtin('$workflow', {
        keys: { id: () => typed('string', js`run.workflow`), name: () => scope.workflowName, active: () => true },
      }),
    $execution: () => new Builtin('$execution', { keys: { id: runId, mode: () => 'production' } }),
    $executionId: runId,
    $if: () =>
      new Builtin('$if', { call: (test, yes, no = false) => js`${toValue(test)} ? ${toValue(yes)} : ${toValue(no)}` }),
    $ifEmpty: () =>
      new Builtin('$ifEmpty', {
        call(term, fallback) {
          const value = toValue(term);
          return js`typeof ${value} !== "boolean" && ${ADDED_METHODS.isEmpty?.(value)} ? ${toValue(fallback)} : ${value}`;
        },
      }),
    $not: () => new Builtin('$not', { call: (value) => js`!${toValue(value)}` }),
    $min: () => new Builtin('$min', { call: (...values) => js`Math.min(...${values.map(toValue)})` }),
    $max: () => new Builtin('$max', { call: (...values) => js`Math.max(...${values.map(toValue)})` }),
  };
}

/** What one of n8n's global names stands for. */
export function lookUpName(name: string, scope: ExpressionScope): Term {
  if (scope.names && Object.hasOwn(scope.names, name)) {
    const given = scope.names[name];
    return typeof given === 'function'
      ? new Builtin(name, { call: (...values) => given(...values.map(toValue)) })
      : given;
  }
  const names = { ...itemNames(scope), ...otherNames(scope) };
  if (!Object.hasOwn(names, name)) throw new Unconvertible(`An expression uses ${name}, which has no counterpart here`);
  return names[name]?.();
}
