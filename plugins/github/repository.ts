import { allPages, type ConnectionContext, field, type Http, path, type Service, z } from '../_sdk/index.ts';
import { pageReader } from './pages.ts';

export const repositoryFields = {
  owner: field.remoteSelect('Owner', { description: 'A user or an organisation', example: 'acme' }).min(1),
  repo: field.remoteSelect('Repository', { example: 'website' }).min(1),
};

type Repository = { owner: string; repo: string };

export const repositoryPath = ({ owner, repo }: Repository) => path`repos/${owner}/${repo}`;
export const issuesPath = (repository: Repository) => `${repositoryPath(repository)}/issues`;

const repositories = z.array(z.object({ name: z.string(), owner: z.object({ login: z.string() }) }));
const listRepositories = (http: Http) => allPages(pageReader(http, 'user/repos', { sort: 'pushed' }, repositories));
const toChoices = (names: string[]) => [...new Set(names)].map((name) => ({ value: name, label: name }));

export const repositoryOptions = {
  async owner({ http }: ConnectionContext<Service>) {
    return toChoices((await listRepositories(http)).map(({ owner }) => owner.login));
  },
  async repo({ http }: ConnectionContext<Service>, config: Record<string, unknown>) {
    const chosen = String(config.owner ?? '').toLowerCase();
    const owned = (await listRepositories(http)).filter(({ owner }) => !chosen || owner.login.toLowerCase() === chosen);
    return toChoices(owned.map(({ name }) => name));
  },
};
