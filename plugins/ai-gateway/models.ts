import { type ConnectionContext, type Service, z } from '../_sdk/index.ts';
import { isVercel } from './connection.ts';

/** Vercel's gateway wants `vendor/model`. Any other service is given the name as it was written. */
export function modelId(model: string, connection: Service): string {
  if (model.includes('/') || !isVercel(connection)) return model;
  return `${model.startsWith('claude-') ? 'anthropic' : 'openai'}/${model}`;
}

const modelList = z.object({ data: z.array(z.object({ id: z.string(), type: z.string().nullish() })) });

export function modelChoices(kind: 'language' | 'image') {
  return async ({ http, connection }: ConnectionContext<Service>) => {
    const { data } = await http.json({ url: 'models' }, modelList);
    // Other services have no `type`, or words of their own for it.
    const models = isVercel(connection) ? data.filter(({ type }) => type === kind) : data;
    return models.map(({ id }) => ({ value: id, label: id }));
  };
}
