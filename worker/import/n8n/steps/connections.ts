import { valueAt } from '../../../workflow/json.ts';
import type { Destination } from '../../importer.ts';
import type { SourceNode } from '../source/workflow.ts';

const toName = (text: string) =>
  (text.toLowerCase().match(/[a-z0-9]+/g) ?? ['connection']).join('-').slice(0, 60).replace(/-$/, '');

/**
 * A file names its credentials and holds no secrets. A connection is named after the credential, so steps that shared
 * one still do. `toMake` says what is missing, unless the workspace has that connection.
 */
export function connectionFor(
  source: SourceNode,
  types: readonly string[],
  accepted: readonly string[],
  { connections }: Destination,
) {
  const [kind = types[0] ?? '', credential] = Object.entries(source.credentials)[0] ?? [];
  const given = typeof credential === 'string' ? credential : valueAt(credential, ['name']);
  const label = typeof given === 'string' && /[a-z0-9]/i.test(given) ? given : undefined;
  const wanted = toName(label ?? kind.replace(/([a-z])([A-Z])/g, '$1 $2'));
  const existing = connections.find(({ name }) => name === wanted);
  if (existing && accepted.includes(existing.type)) return { name: wanted };

  const name = existing ? `${wanted}-${types[0]}` : wanted;
  const replaced = label ? `, in place of the credential "${label}"` : '';
  const isThere = connections.some((connection) => connection.name === name);
  return {
    name,
    toMake: isThere
      ? undefined
      : `Make a connection named "${name}" of type ${types.slice(0, 4).join(' or ')}${replaced}`,
  };
}
