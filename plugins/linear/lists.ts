import { allPages, type ConnectionContext, parseAnswer, type Service, z } from '../_sdk/index.ts';
import { graphql } from './connection.ts';

export const PAGE_SIZE = 100;
export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

export const pageOf = <Node extends z.ZodType>(node: Node) =>
  z
    .object({
      nodes: z.array(node),
      pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() }).optional(),
    })
    .transform(({ nodes, pageInfo }) => ({ items: nodes, next: pageInfo?.hasNextPage ? pageInfo.endCursor : null }));

const choicePage = pageOf(
  z
    .object({ id: z.string(), name: z.string().optional() })
    .transform(({ id, name }) => ({ value: id, label: name ?? id })),
);

function listChoices(context: ConnectionContext<Service>, list: 'teams' | 'users') {
  const query = `query Choices($after: String) {
    ${list}(first: ${PAGE_SIZE}, after: $after) { nodes { id name } ${PAGE_INFO} }
  }`;
  return allPages(async (after) => {
    const data = await graphql(context, { query, variables: { after } }, z.record(z.string(), z.unknown()));
    return parseAnswer('Linear', data[list], choicePage);
  });
}

export const listTeams = (context: ConnectionContext<Service>) => listChoices(context, 'teams');
export const listUsers = (context: ConnectionContext<Service>) => listChoices(context, 'users');
