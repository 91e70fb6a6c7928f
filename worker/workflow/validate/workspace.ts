import type { WorkflowDocument } from '../document.ts';
import type { Issue } from '../issues.ts';
import { formatPath } from '../json.ts';
import type { Catalogue } from '../node-type.ts';
import { firstKey } from '../template/expression.ts';
import { findTemplates, type TemplateSite } from '../template/find.ts';
import { hasTemplate, parseTemplate, TemplateError } from '../template/parse.ts';

/** Something of the workspace that a document names, and where. */
export interface Mention extends Pick<Issue, 'node' | 'field'> {
  name: string;
}

/** A variable with a fallback, as in `vars.limit ?? 10`, may be missing on purpose. */
function variablesIn({ text }: TemplateSite): string[] {
  try {
    const names = parseTemplate(text).placeholders.flatMap(({ expression: { reads, source } }) =>
      reads
        .filter(({ root, end }) => root === 'vars' && !/^\s*(\?\?|\|\|)/.test(source.slice(end)))
        .flatMap((path) => firstKey(path) ?? []),
    );
    return [...new Set(names)];
  } catch (error) {
    if (error instanceof TemplateError) return [];
    throw error;
  }
}

export function variablesMentioned({ nodes, output }: WorkflowDocument, catalogue: Catalogue): Mention[] {
  const mentionsIn = (sites: TemplateSite[], node?: string) =>
    sites.flatMap((site) => variablesIn(site).map((name) => ({ node, field: formatPath(site.path), name })));
  const inNodes = nodes.flatMap(({ id, type, config, each, disabled }) =>
    disabled ? [] : mentionsIn([...findTemplates(config, catalogue.get(type)?.input), ...findTemplates({ each })], id),
  );
  return [...inNodes, ...mentionsIn(findTemplates({ output }))];
}

export function workflowsMentioned({ nodes, settings }: WorkflowDocument): Mention[] {
  const fields: Record<string, string> = { 'flow/run-workflow': 'workflow', 'flow/run-sequence': 'workflows' };
  const called = nodes.flatMap(({ id: node, type, config, disabled }) => {
    const field = !disabled && Object.hasOwn(fields, type) ? fields[type] : undefined;
    return field ? [config[field]].flat().map((name) => ({ node, field, name })) : [];
  });
  return [...called, { field: 'settings.onFailure', name: settings?.onFailure }].flatMap(({ name, ...place }) =>
    typeof name === 'string' && name !== '' && !hasTemplate(name) ? { ...place, name } : [],
  );
}
