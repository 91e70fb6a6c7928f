import { ActionError, defineAction, field, type Http, maybe, path, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const domain = z.object({ id: z.string(), url: maybe(z.string()), lastPublished: maybe(z.string()) });
const site = z.object({
  id: z.string(),
  displayName: maybe(z.string()),
  shortName: maybe(z.string()),
  previewUrl: maybe(z.string()),
  timeZone: maybe(z.string()),
  lastPublished: maybe(z.string()),
  lastUpdated: maybe(z.string()),
  customDomains: z.array(domain).default([]),
});

const urlsOf = (domains: z.output<typeof domain>[]) => domains.flatMap(({ url }) => url ?? []);

// Webflow gives all of a token's sites at once: this list has no pages.
const readSites = async (http: Http) => (await http.json({ url: 'sites' }, z.object({ sites: z.array(site) }))).sites;

const siteId = field.remoteSelect('Site', { example: '580e63e98c9a982ac9b8b741' }).min(1);
const options = {
  async siteId({ http }: { http: Http }) {
    return (await readSites(http)).map(({ id, displayName }) => ({ value: id, label: displayName ?? id }));
  },
};

export const listSites = defineAction({
  slug: 'list-sites',
  label: 'List sites',
  description: 'Lists the sites that the token can reach',
  connection,
  input: z.object({}),
  output: z.object({ sites: z.array(site.extend({ customDomains: z.array(z.string()) })), count: z.number() }),
  display: [{ as: 'table', path: 'sites' }],

  async run(_, { http }) {
    const sites = (await readSites(http)).map((found) => ({ ...found, customDomains: urlsOf(found.customDomains) }));
    return { sites, count: sites.length };
  },
});

export const getSite = defineAction({
  slug: 'get-site',
  label: 'Get site',
  description: 'Reads a site and its domains',
  connection,
  options,
  input: z.object({ siteId }),
  output: site,
  display: [{ as: 'card' }],
  run: ({ siteId }, { http }) => http.json({ url: path`sites/${siteId}` }, site),
});

export const publishSite = defineAction({
  slug: 'publish-site',
  label: 'Publish site',
  description: 'Publishes a site to its webflow.io address, its own domains, or both',
  connection,
  options,
  input: z.object({
    siteId,
    publishToWebflowSubdomain: field.boolean('Publish to webflow.io').default(true),
    customDomainIds: field.list('Custom domain ids', { description: '"Get site" lists them' }).optional(),
  }),
  output: z.object({ publishedDomains: z.array(z.string()), publishedToSubdomain: z.boolean() }),

  async run({ siteId, publishToWebflowSubdomain, customDomainIds = [] }, { http }) {
    const customDomains = customDomainIds.length > 0 ? customDomainIds : undefined;
    if (!publishToWebflowSubdomain && !customDomains)
      throw new ActionError('There is nowhere to publish to. Turn on webflow.io, or list custom domain ids');
    const published = await http.json(
      { url: path`sites/${siteId}/publish`, json: { customDomains, publishToWebflowSubdomain } },
      z.object({ customDomains: z.array(domain).nullish(), publishToWebflowSubdomain: z.boolean().optional() }),
    );
    return {
      publishedDomains: urlsOf(published.customDomains ?? []),
      publishedToSubdomain: published.publishToWebflowSubdomain ?? publishToWebflowSubdomain,
    };
  },
});
