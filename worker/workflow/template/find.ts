import { isObject } from '../json.ts';
import { childSchema, type FieldSchema, type TemplateMode } from '../node-type.ts';
import { hasTemplate } from './parse.ts';

export interface TemplateSite {
  path: (string | number)[];
  text: string;
  /** `rules` is within a group of rules that is tested on each item of a list. */
  mode?: TemplateMode | 'rules';
}

/** Every string in a config that holds a template, at any depth. */
export function findTemplates(value: unknown, schema?: FieldSchema): TemplateSite[] {
  const sites: TemplateSite[] = [];

  function visit(
    current: unknown,
    field: FieldSchema | undefined,
    path: TemplateSite['path'],
    outer?: TemplateSite['mode'],
  ) {
    const mode = field?.rules && isObject(current) ? 'rules' : (field?.templates ?? outer);
    if (mode === 'none') return;
    if (typeof current === 'string') {
      if (hasTemplate(current)) sites.push({ path, text: current, mode });
      return;
    }
    const entries = Array.isArray(current) ? current.entries() : Object.entries(isObject(current) ? current : {});
    // Only a field's own text arrives in parts: strings inside an object or a list are ordinary templates.
    const inherited = mode === 'parts' ? undefined : mode;
    for (const [key, child] of entries) visit(child, childSchema(field, key), [...path, key], inherited);
  }

  visit(value, schema, []);
  return sites;
}
