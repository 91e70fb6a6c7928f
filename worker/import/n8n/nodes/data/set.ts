import { isExpression, type Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Made, mapEach } from '../../steps/per-item.ts';
import {
  Code,
  isFields,
  js,
  keysOf,
  present,
  typeOf,
  type Value,
  withoutFields,
  withValueAt,
} from '../../syntax/code.ts';

interface Assignment {
  name: string | Code;
  value: Value;
}

const TYPES = ['string', 'number', 'boolean', 'array', 'object'] as const;

function converted(node: NodeContext, item: Item, written: unknown, type: (typeof TYPES)[number]): Value {
  const isStructure = type === 'array' || type === 'object';
  const isLenient = node.parameters.flag('options.ignoreConversionErrors');
  const isJsonText = isStructure && typeof written === 'string' && /^=?\s*(\[|\{(?!\{))/.test(written);
  const value = isJsonText && !isExpression(written) && isJson(written) ? item.parsed(written) : item.value(written);
  if (typeOf(value) === type) return value;
  if (value === undefined || value === null) return null;
  if (type === 'string' && typeof value !== 'object') return String(value);
  if (type === 'number' && typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value)))
    return Number(value);
  if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
  return isLenient ? js`toType(${value}, ${type}, ${value})` : js`toType(${value}, ${type})`;
}

function isJson(written: string): boolean {
  try {
    JSON.parse(written.replace(/^=/, ''));
    return true;
  } catch {
    return false;
  }
}

function assignmentsOf(node: NodeContext, item: Item): Assignment[] {
  const { parameters, version } = node;
  const nameIn = (row: Parameters, fallback = '') => item.text(row.raw('name', fallback));
  if (version >= 3.3) {
    return parameters.rows('assignments.assignments').map((row) => {
      row.ignore('id');
      return { name: nameIn(row), value: converted(node, item, row.raw('value', ''), row.choice('type', TYPES)) };
    });
  }
  if (version >= 3) {
    return parameters.rows('fields.values').map((row) => {
      const key = row.choice('type', ['stringValue', 'numberValue', 'booleanValue', 'arrayValue', 'objectValue']);
      const written = row.raw(key, key === 'booleanValue' ? 'true' : '');
      return {
        name: nameIn(row),
        value: converted(node, item, written, key.replace('Value', '') as (typeof TYPES)[number]),
      };
    });
  }
  return Object.entries({ boolean: false, number: 0, string: '' }).flatMap(([type, fallback]) =>
    parameters.rows(`values.${type}`).map((row) => {
      const value = item.value(row.raw('value', fallback));
      const isConverted = type === 'number' && version >= 2 && typeOf(value) !== 'number';
      return { name: nameIn(row, 'propertyName'), value: isConverted ? js`toType(${value}, "number")` : value };
    }),
  );
}

/** What is kept of the input, or undefined for nothing. */
function keptOf({ parameters, version }: NodeContext, item: Item): Value {
  if (version < 3) return parameters.flag('keepOnlySet') ? undefined : item.json;
  const include = parameters.choice('include', ['all', 'none', 'selected', 'except']);
  const [selected, excluded] = [parameters.names('includeFields'), parameters.names('excludeFields')];
  if (include === 'none' || (version >= 3.3 && !parameters.flag('includeOtherFields'))) return undefined;
  if (include === 'all') return item.json;
  if ([...selected, ...excluded].some((name) => name.includes('.')))
    throw new Unconvertible('It keeps or drops fields inside other fields');
  return include === 'except'
    ? withoutFields(item.json, excluded)
    : Object.fromEntries(selected.map((name) => [name, item.field(name)]));
}

function itemOf(node: NodeContext, item: Item): Made {
  const { parameters, version } = node;
  const nests = parameters.flag('options.dotNotation', true);
  const kept = keptOf(node, item);
  parameters.ignore('options.stripBinary');
  const keepsFiles =
    version >= 3 && version < 3.4 ? parameters.flag('options.includeBinary', true) : kept !== undefined;
  const binary = keepsFiles ? item.slots.binary : undefined;
  if (version >= 3 && parameters.choice('mode', ['manual', 'raw']) === 'raw') {
    const fields = item.parsed(parameters.raw('jsonOutput', '{"my_field_1": "value", "my_field_2": 1}'));
    if (!isFields(fields)) return { json: kept === undefined ? fields : js`{ ...${kept}, ...${fields} }`, binary };
    return {
      json: Object.entries(fields).reduce<Value>(
        (json, [name, value]) => withValueAt(json, nests ? keysOf(name) : [name], value),
        kept ?? {},
      ),
      binary,
    };
  }
  const json = assignmentsOf(node, item).reduce<Value>((base, { name, value }) => {
    if (name instanceof Code) return present(js`{ ...${base}, [${name}]: ${value} }`);
    const keys = nests ? keysOf(name) : [name];
    return withValueAt(base, keys.length > 0 ? keys : [name], value);
  }, kept ?? {});
  return { json, binary };
}

export default defineConverter({
  kinds: ['set'],
  convert(node) {
    // Duplicating an item is for tests, and n8n ignores it in real runs.
    node.parameters.ignore('duplicateItem', 'duplicateCount', 'options.ignoreConversionErrors');
    return mapEach(node, (item) => itemOf(node, item));
  },
});
