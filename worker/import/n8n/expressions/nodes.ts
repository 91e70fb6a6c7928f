import type { Slots } from '../items/slots.ts';
import { countOf, mapItems, type Stream, slotsOfItem } from '../items/stream.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import { type Code, js, member, present, typed, type Value } from '../syntax/code.ts';
import type { ExpressionScope } from './scope.ts';
import { Builtin, fixedText, type Term, toValue } from './term.ts';

// How expressions read items: $json, $input, $('X') and their older forms.

function fileTerm(file: Value): Builtin {
  const name = () => member(file, 'name');
  const mimeType = () => js`${member(file, 'type')}?.split(";")[0]`;
  return new Builtin('A file', {
    value: () => file,
    keys: {
      fileName: name,
      mimeType,
      fileType: () => js`${mimeType()}?.match(/^(image|audio|video)|(pdf|json|html)$|^text(?!.html)/)?.[0]`,
      fileExtension: () => js`${name()}?.split(".").slice(1).at(-1)`,
    },
  });
}

function filesTerm(files: Value): Builtin {
  return new Builtin('$binary', {
    value: () => files,
    anyKey: (name) => fileTerm(member(files, name)),
    methods: { keys: () => js`Object.keys(${files} ?? {})` },
  });
}

function itemTerm(json: () => Value, binary: () => Value): Builtin {
  return new Builtin('An item', {
    value: () => ({ json: json() }),
    keys: { json, binary: () => filesTerm(binary()) },
    // Authors often leave out `.json`, and n8n then gives nothing.
    anyKey: () => undefined,
  });
}

/** `stream` is a function, so that files are only asked for when they are read. */
type Output = (withFiles?: boolean) => Stream;

function itemAt(output: Output, position: (stream: Stream) => Code | number): Builtin {
  const slots = (stream: Stream): Slots => slotsOfItem(stream, position(stream));
  return itemTerm(
    () => slots(output()).json,
    () => slots(output(true)).binary,
  );
}

function allItems(output: Output): Builtin {
  return new Builtin('A list of items', {
    isPlain: true,
    value: () => present(mapItems(output(), ({ json }) => ({ json }))),
    keys: { length: () => countOf(output()) },
  });
}

function listMethods(name: string, output: Output) {
  const withoutArguments =
    (make: () => Term) =>
    (...values: Term[]) => {
      if (values.length > 0) throw new Unconvertible(`${name} is asked for another output or run`);
      return make();
    };
  return {
    first: withoutArguments(() => itemAt(output, () => 0)),
    last: withoutArguments(() => itemAt(output, (stream) => js`${countOf(stream)} - 1`)),
    all: withoutArguments(() => allItems(output)),
  };
}

function nodeTerm(name: string, scope: ExpressionScope): Builtin {
  const paired = () =>
    itemTerm(
      () => present(scope.origin(name, 'json')),
      () => scope.origin(name, 'binary'),
    );
  const output: Output = (withFiles) => scope.output(name, withFiles);
  return new Builtin(`$('${name}')`, {
    keys: {
      item: paired,
      isExecuted: () => typed('boolean', js`Boolean(${output().live ?? true})`),
    },
    methods: { ...listMethods(`$('${name}')`, output), pairedItem: paired },
  });
}

/** `$node["X"]` goes by position, not by where the item came from. */
const byPosition = (scope: ExpressionScope, index: Code | number) =>
  new Builtin('$node', {
    anyKey(name) {
      const item = itemAt(
        (withFiles) => scope.output(name, withFiles),
        () => index,
      );
      const part = (key: string) => item.key(key) as () => Term;
      return new Builtin(`$node["${name}"]`, {
        keys: { json: part('json'), data: part('json'), binary: part('binary') },
      });
    },
  });

export function itemNames(scope: ExpressionScope): Record<string, () => Term> {
  const input: Output = (withFiles) => {
    if (withFiles) scope.binary();
    return scope.input;
  };
  const current = () =>
    itemTerm(
      () => present(scope.json),
      () => scope.binary(),
    );
  return {
    $json: () => present(scope.json),
    $data: () => present(scope.json),
    $binary: () => filesTerm(scope.binary()),
    $input: () => new Builtin('$input', { keys: { item: current }, methods: listMethods('$input', input) }),
    $: () => new Builtin('$', { call: (name) => nodeTerm(fixedText(name, "A node's name in $()"), scope) }),
    $node: () => byPosition(scope, scope.index),
    $item: () =>
      new Builtin('$item', {
        call(position) {
          const index = Number(toValue(position));
          if (!Number.isInteger(index)) throw new Unconvertible('The position in $item() has to be written out');
          const json = () => slotsOfItem(scope.input, index).json;
          return new Builtin('$item()', { keys: { $node: () => byPosition(scope, index), $json: json } });
        },
      }),
    $items: () =>
      new Builtin('$items', {
        call(name, ...rest) {
          if (rest.some((value) => value !== 0)) throw new Unconvertible('$items() is asked for another output or run');
          return allItems(
            name === undefined ? input : () => scope.output(fixedText(name, "A node's name in $items()")),
          );
        },
      }),
  };
}
