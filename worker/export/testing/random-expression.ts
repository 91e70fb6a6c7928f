import { seeded } from '../../engine/testing/random-workflow.ts';

/** The input that the expressions read. The steps `call` and `list` run, `skipped` does not, and `failed` fails. */
export const DATA = { n: 3, text: 'Ada', none: null, yes: true, items: [{ n: 2 }, { n: 1 }] };

const LEAVES = `trigger.n  trigger.text  trigger.none  trigger.missing  trigger.yes  trigger.items  trigger.items[0]
  steps.call.status  steps.call.body.ok  steps.call.headers["content-type"]  steps.call.missing  steps.list  steps.list.count
  steps.list.items  steps.list.items.length  steps.list.items[trigger.n]  steps.skipped  steps.skipped?.status
  steps.skipped.status  steps.check.result  steps.check  steps.failed.error.message  vars.threshold  run.workflow.length
  0  200  1.5  -1  ''  'a'  "200"  true  false  null  undefined  []  ({})`.split(/\s{2,}/);

const OPERATORS = '+ - * / % === !== == < >= && || ??'.split(' ');
const FORMS = [
  (a, b, operator) => `${a} ${operator} ${b}`,
  (a, b, operator) => `(${a}) ${operator} (${b})`,
  (a, b, operator) => `(${a} ${operator} ${b})`,
  (a, b) => `(${a}) ? ${b} : ${a}`,
  (a, b) => `[${a}, ...${b}]`,
  // QuickJS spreads no text into an object, where V8 does.
  (a, b) => `({ key: ${a}, ...trigger.items[0], other: ${b} })`,
  (a, b) => `\`<\${${a}}|\${${b}}>\``,
  (a, b) => `(${a}).includes(${b})`,
  (a, b) => `(${a})?.[${b}]`,
  (a, b) => `trigger.items.map((item) => item.n + (${a})).concat(${b})`,
  (a) => `!${a}`,
  (a) => `-(${a})`,
  (a) => `(${a}).length`,
  (a) => `typeof (${a})`,
  (a) => `Math.round(${a})`,
  (a) => `Object.keys(${a})`,
  (a) => `JSON.stringify(${a})`,
];

/** Not all of them parse, since `??` cannot stand beside `||` without brackets. */
export function randomExpression(seed) {
  const { pick, chance } = seeded(seed);
  const make = (depth) =>
    depth === 0 || chance(0.25) ? pick(LEAVES) : pick(FORMS)(make(depth - 1), make(depth - 1), pick(OPERATORS));
  return pick(FORMS)(make(1), make(1), pick(OPERATORS));
}
