import type { Condition } from '../../../workflow/builtins/condition.ts';
import { freshNodeId } from '../../../workflow/edits.ts';
import { ERROR_PORT } from '../../../workflow/node-type.ts';
import { computedOutput, stepNamed } from '../source/outputs.ts';
import { Marks } from '../text/marks.ts';
import type { Piece } from '../text/references.ts';
import { literalOf, toTextExpression, toValueTemplate } from '../text/templates.ts';
import { fromExpression } from './condition.ts';
import { type Converter, type Step, Unconvertible } from './step.ts';

const MOST_ROUTES = 200;

function routesOf(step: Step): { name: string; port: string }[] {
  const count = Math.max(1, Math.floor(Number(step.text('routeCount'))) || 4);
  if (count > MOST_ROUTES) throw new Unconvertible(`The switch has ${count} routes; the limit is ${MOST_ROUTES}`);
  const taken = new Set(['default', ERROR_PORT]);
  return Array.from({ length: count }, (_, index) => {
    const name = step.text(`routeName${index}`) ?? `Route ${index + 1}`;
    const port = taken.has(name) || name.includes('{{') ? freshNodeId(name, taken) : name;
    taken.add(port);
    return { name, port };
  });
}

const unquote = (text: string) => text.trim().replace(/^(["'])(.*)\1$/s, '$2');

const equality = (left: Piece[], right: Piece[], holds = true): Condition => ({
  left: toValueTemplate(left),
  operator: holds ? 'equals' : 'notEquals',
  right: toValueTemplate(right),
  type: 'string',
});

/** Numbers are ordered as numbers, and all else as text. */
function ordering(left: Piece[], sign: string, right: Piece[]): string {
  const [a, b] = [toTextExpression(left), toTextExpression(right)];
  const literal = literalOf(right) ?? literalOf(left);
  if (literal === undefined) return `{{ isNaN(${a}) || isNaN(${b}) ? ${a} ${sign} ${b} : +${a} ${sign} +${b} }}`;
  const isNumber = literal !== '' && !Number.isNaN(Number(literal));
  return isNumber ? `{{ parseFloat(${a}) ${sign} parseFloat(${b}) }}` : `{{ ${a} ${sign} ${b} }}`;
}

/** The rule is split where its author wrote an operator, so that one in the data cannot change it. */
function fromRule(pieces: Piece[], step: Step): Condition {
  const marks = new Marks(pieces);
  const text = marks.text();
  if (/&&|\|\|/.test(text.replace(/"[^"]*"|'[^']*'/g, ''))) {
    step.note('attention', 'A rule has && or ||, which were compared as text. They now join its parts');
    return fromExpression(pieces, step);
  }
  const [, before = '', sign, after = ''] = /^(.*?)(===|!==|==|!=|>=|<=|>|<)(.*)$/s.exec(text) ?? [];
  if (!sign) return `{{ !["", "false", "0", "null", "undefined"].includes(${toTextExpression(pieces)}.trim()) }}`;
  const [left, right] = [marks.restore(unquote(before)), marks.restore(unquote(after))];
  return /[<>]/.test(sign) ? ordering(left, sign, right) : equality(left, right, sign.startsWith('='));
}

export const switchRoutes: Converter = {
  convert(step) {
    const value =
      step.text('mode') === 'expression' && (step.pieces('switchValue') ?? step.inherited('switchValue') ?? []);
    const cases = routesOf(step).map(({ port }, index) => {
      const pieces = step.pieces(value ? `routeCaseValue${index}` : `routeCondition${index}`);
      if (!pieces) return { port, if: false };
      return { port, if: value ? equality(value, pieces) : fromRule(pieces, step) };
    });
    return { type: 'flow/switch', config: { cases, match: step.text('matchMode') === 'all' ? 'all' : 'first' } };
  },

  output(step) {
    const routes = routesOf(step);
    const taken = `(${stepNamed(step.node.id)}?.ports ?? [])`;
    const ports = JSON.stringify(routes.map(({ port }) => port));
    const listed = JSON.stringify(routes.map(({ name }, index) => ({ index, name })));
    const matched = `${listed}.filter(({ index }) => ${taken}.includes(${ports}[index]))`;
    return computedOutput({
      matchedRouteIndex: `${ports}.indexOf(${taken}[0])`,
      matchedRouteName: `(${matched}.map(({ name }) => name).join(", ") || "Default")`,
      isDefault: `(${taken}[0] === "default")`,
      ...(step.text('matchMode') === 'all' && { matchedRoutes: matched }),
    });
  },

  port(step, handle) {
    const index = /^route-(\d+)$/.exec(handle ?? '')?.[1];
    const port = index === undefined ? undefined : routesOf(step)[Number(index)]?.port;
    return port ?? (handle === 'route-default' || step.node.disabled ? 'default' : undefined);
  },
};
