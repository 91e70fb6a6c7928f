import { plugins } from '../../plugins/index.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import { pageOf, type Starter, starterSchema } from '../shapes/common.ts';
import { parseDocument } from '../workflow/document.ts';
import { route } from './routing/route.ts';

/** Leaves out a starter that uses a plugin which is not installed. Those that need no keys come first. */
function listStarters(): Starter[] {
  const starters = plugins.flatMap((plugin) =>
    (plugin.starters ?? []).flatMap(({ slug, name, description, document: source }) => {
      const document = parseDocument({ name, description, ...source });
      const types = document.nodes.map(({ type }) => catalogue.get(type));
      if (types.includes(undefined)) return [];
      const needs = new Set(types.flatMap((type) => (type?.connection?.required ? [type.category] : [])));
      return [{ id: `${plugin.name}/${slug}`, name, description, needs: [...needs], document }];
    }),
  );
  return starters.sort((a, b) => Number(a.needs.length > 0) - Number(b.needs.length > 0));
}

export const starterRoutes = [
  route({
    method: 'get',
    path: '/api/starters',
    access: 'read',
    summary: 'List the workflows that plugins offer to start from',
    reply: pageOf(starterSchema),
    handle: () => ({ items: listStarters(), next: null }),
  }),
];
