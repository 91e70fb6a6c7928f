import type { ConnectionType } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import { type FieldSchema, toFieldSchema } from '../../workflow/node-type.ts';
import type { ExportRequest } from '../request.ts';
import { RUNTIME } from '../sources/gather.ts';
import { findConnectionType } from '../sources/library.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { Module, OWN_NAMES } from '../syntax/module.ts';
import { camelCase, Names, wordsOf } from '../syntax/names.ts';
import { braces, call, objectOf, oneLine, propertyKey, quote } from '../syntax/text.ts';

export const CONNECTIONS_FILE = 'connections.ts';
const AUTHORIZE_FILE = 'authorize.ts';
export const VARS_FILE = 'vars.ts';

export interface Setting {
  name: string;
  about: string;
  isJson?: boolean;
  /** Only for the target's own settings. */
  value?: string;
}

const PUBLIC_URL: Setting = { name: 'PUBLIC_URL', about: 'The address at which others reach this server, for links' };

interface UsedConnection {
  constant: string;
  type: string;
  fields: [field: string, setting: Setting][];
  /** Whether a step of another plugin uses it, as an HTTP request may. */
  isShared?: boolean;
  /** Set for a type that uses OAuth. */
  refreshToken?: Setting;
}

const isPlainField = ({ type }: FieldSchema) => ['string', 'number', 'integer', 'boolean'].includes(String(type));

function findType(name: string | undefined): ConnectionType<unknown> | undefined {
  return plugins.flatMap(({ connections = [] }) => connections).find(({ type }) => type === name);
}

const pluginOf = (type: string | undefined) =>
  plugins.find(({ connections }) => connections?.some((candidate) => candidate.type === type))?.name ?? '';

/** The connections and variables that an export uses, each as environment variables. */
export class Environment {
  readonly settings: Setting[] = [];
  readonly #request: ExportRequest;
  readonly #connections = new Map<string, UsedConnection>();
  readonly #variables = new Map<string, Setting>();
  readonly #settingNames = new Names(['RUN_TOKEN', 'PUBLIC_URL', 'WORKFLOW_LOCAL_BASE_URL']);
  readonly #constants = Names.forCode(OWN_NAMES);
  #usesVars = false;

  constructor(request: ExportRequest) {
    this.#request = request;
  }

  /** Gives the name of the connection's constant. */
  connection(name: string, accepted: string[]): string {
    const used = this.#connections.get(name) ?? this.#describe(name, accepted);
    if (!accepted.includes(used.type))
      throw new Inexpressible(
        `The connection "${name}" is of type ${used.type}, and it needs ${accepted.join(' or ')}`,
      );
    // A step's own types come first.
    used.isShared ||= pluginOf(used.type) !== pluginOf(accepted[0]);
    this.#connections.set(name, used);
    return used.constant;
  }

  publicUrl(): void {
    if (!this.settings.includes(PUBLIC_URL)) this.settings.push(PUBLIC_URL);
  }

  /** Without a name, every variable of the workspace. */
  variable(name: string | undefined): void {
    this.#usesVars = true;
    for (const used of name === undefined ? this.#request.variables.keys() : [name]) {
      if (this.#variables.has(used)) continue;
      const isJson = this.#request.variables.get(used) === 'json';
      this.#variables.set(used, this.#setting(['var', used], `The variable "${used}"`, isJson));
    }
  }

  modules(): [Module, string[]][] {
    const [connections, vars] = [new Module(CONNECTIONS_FILE), new Module(VARS_FILE)];
    const read = (module: Module, { name, isJson }: Setting) =>
      call(module.use(isJson ? 'jsonFromEnv' : 'textFromEnv'), quote(name));

    const constants = [...this.#connections].map(([name, { constant, type, fields, isShared, refreshToken }]) => {
      const values = objectOf(fields.map(([field, setting]) => [field, read(connections, setting)]));
      const definition = isShared || refreshToken ? [`definition: ${this.#definitionCode(connections, type)},`] : [];
      const members = [`name: ${quote(name)},`, `type: ${quote(type)},`, ...definition, `values: () => (${values}),`];
      if (refreshToken)
        members.push(
          `tokens: (client) => ${call(connections.use('oauthTokens'), 'client', quote(refreshToken.name))},`,
        );
      return `export const ${constant}: ${connections.use('Connection')} = ${braces(members)};`;
    });
    const getters = [...this.#variables].map(([name, setting]) => {
      const code = this.#variableCode(vars, name, setting, read(vars, setting));
      return `get ${propertyKey(name)}() ${braces([`return ${code};`])},`;
    });
    const variables = this.#usesVars ? [`export const vars = ${braces(getters)};`] : [];
    const modules: [Module, string[]][] = [[connections, constants], [vars, variables], this.#authorizeScript()];
    return modules.filter(([, sections]) => sections.length > 0);
  }

  /** A setting that is left empty must not make the code see something other than Runnel does. */
  #variableCode(module: Module, name: string, setting: Setting, read: string): string {
    const kind = this.#request.variables.get(name);
    if (kind === undefined) return read;
    if (kind === 'empty') return `${read} ?? ''`;
    return call(module.useSource(`${RUNTIME}environment.ts`, 'required'), read, quote(setting.name));
  }

  /** Runnel's own tokens stay in Runnel, so an export asks for its own consent. */
  #authorizeScript(): [Module, string[]] {
    const module = new Module(AUTHORIZE_FILE);
    const entries = [...this.#connections.values()].flatMap(({ constant, refreshToken }): [string, string][] =>
      refreshToken ? [[refreshToken.name, constant]] : [],
    );
    for (const [, constant] of entries) module.useFile(CONNECTIONS_FILE, constant);
    if (entries.length === 0) return [module, []];
    const authorize = module.useSource(`${RUNTIME}node/authorize.ts`, 'authorize');
    return [module, [`await ${call(authorize, objectOf(entries))};`]];
  }

  /** The names end in other ways than those of the module's constants, so they cannot clash. */
  #definitionCode(module: Module, type: string): string {
    const plugin = pluginOf(type);
    const found = findConnectionType(plugin, type);
    if (found) return module.useSource(found.path, found.name, camelCase(`${type} type`));
    const local = module.useSource(`plugins/${plugin}/index.ts`, 'default', camelCase(`${plugin} plugin`));
    return call(module.use('connectionOf'), local, quote(type));
  }

  #setting(parts: string[], about: string, isJson: boolean): Setting {
    const wish = parts.flatMap(wordsOf).join('_').toUpperCase().replace(/^\d/, '_$&');
    const setting = { name: this.#settingNames.take(wish), about: isJson ? `${about}, as JSON` : about, isJson };
    this.settings.push(setting);
    return setting;
  }

  #describe(name: string, accepted: string[]): UsedConnection {
    const type = findType(this.#request.connections.get(name) ?? (accepted.length === 1 ? accepted[0] : undefined));
    if (!type)
      throw new Inexpressible(`There is no connection named "${name}", so its type is not known. Add it first`);
    const { properties = {}, required = [] } = toFieldSchema(type.fields, 'input');
    const fields = Object.entries(properties).map(([field, schema]): [string, Setting] => {
      const fallback = schema.default === undefined ? 'optional' : `${JSON.stringify(schema.default)} unless set`;
      const about = `${schema.title ?? field} of the connection "${name}" (${type.label})`;
      const text = required.includes(field) ? about : `${about}: ${fallback}`;
      return [field, this.#setting([name, field], text, !isPlainField(schema))];
    });
    const refreshToken =
      type.oauth &&
      this.#setting(
        [name, 'refresh token'],
        `For "${name}", if a person consents to it: ${AUTHORIZE_FILE} gets this`,
        false,
      );
    return { constant: this.#constants.take(`${camelCase(name)}Connection`), type: type.type, fields, refreshToken };
  }
}

export const printSettings = (settings: Setting[]) =>
  settings.map(({ name, about, value = '' }) => `# ${oneLine(about)}\n${name}=${value}\n`).join('\n') ||
  '# This workflow needs no settings.\n';
