import type { EmbeddingModel, ImageModel, LanguageModel, TranscriptionModel } from 'ai';
import { ActionError, type ConnectionContext, type ConnectionType } from '../_sdk/index.ts';

/** What every model connection holds. */
export interface ModelService {
  baseUrl: string;
  apiKey?: string;
  accountId?: string;
}

export type ModelContext = ConnectionContext<unknown>;

/** The `ai` SDK also takes a model's name alone, and then calls Vercel's gateway with the global `fetch`. */
interface Models {
  language: Exclude<LanguageModel, string>;
  embedding: Exclude<EmbeddingModel, string>;
  image: Exclude<ImageModel, string>;
  transcription: Exclude<TranscriptionModel, string>;
}

export type ModelKind = keyof Models;

/** A kind of connection that leads to models. */
export interface ModelConnection extends ConnectionType<ModelService> {
  /** For each kind of model that the service has, how to make one. Each imports its provider when it is called. */
  models: { [Kind in ModelKind]?: (id: string, context: ConnectionContext<ModelService>) => Promise<Models[Kind]> };
  listModels(context: ConnectionContext<ModelService>, kind: ModelKind): Promise<string[]>;
}

export const isModelConnection = (type: ConnectionType<unknown> | undefined): type is ModelConnection =>
  type !== undefined && 'models' in type;

function serviceOf(context: ModelContext): [ModelConnection, ConnectionContext<ModelService>] {
  const type = context.http.connectionType;
  if (!isModelConnection(type)) throw new ActionError('This step needs a connection to a model. Choose one');
  return [type, context as ConnectionContext<ModelService>];
}

export function openModel<Kind extends ModelKind>(
  context: ModelContext,
  kind: Kind,
  id: string,
): Promise<Models[Kind]> {
  const [type, service] = serviceOf(context);
  const open = type.models[kind];
  if (!open) throw new ActionError(`A connection of type ${type.label} has no ${kind} models`);
  return open(id, service);
}

/** The loader of a model field's choices. */
export function modelChoices(kind: ModelKind) {
  return async (context: ModelContext) => {
    const [type, service] = serviceOf(context);
    return (await type.listModels(service, kind)).map((id) => ({ value: id, label: id }));
  };
}
