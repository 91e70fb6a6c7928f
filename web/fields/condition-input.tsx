import { Plus } from 'lucide-react';
import { use, useState } from 'react';
import {
  type Condition,
  OPERATORS,
  type Operator,
  type Rule,
  type RuleGroup,
  type RuleType,
  typeOfRule,
  UNARY_OPERATORS,
} from '../../worker/workflow/builtins/condition.ts';
import { isObject } from '../../worker/workflow/json.ts';
import { operatorName } from '../graph/wording.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/field.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Rows } from './rows.tsx';
import { NumberInput, TextInput } from './text-inputs.tsx';
import { FormScopeContext, type ValueProps } from './types.ts';

const TYPE_NAMES: Record<RuleType, string> = {
  string: 'Text',
  number: 'Number',
  boolean: 'True or false',
  datetime: 'Date and time',
};

const newRule = (): Rule => ({ operator: 'equals' });
const isGroup = (value: unknown): value is RuleGroup => isObject(value) && ('all' in value || 'any' in value);

/** What a picked value is best compared as. Before there is data, a symbol names its type. */
function typeOfValue(value: unknown): RuleType {
  const type = typeof value === 'symbol' ? value.description : typeof value;
  if (type === 'number' || type === 'boolean') return type;
  return typeof value === 'string' && /^\d{4}-\d\d-\d\d(T|$)/.test(value) ? 'datetime' : 'string';
}

function RuleInput({ rule, onChange, ...inherited }: ValueProps & { rule: Rule }) {
  const type = typeOfRule(rule);
  const operators: readonly Operator[] = OPERATORS[type] ?? [];
  const Operand = type === 'number' ? NumberInput : TextInput;

  function compareBy(next: RuleType, wanted: Operator, left = rule.left) {
    const offered: readonly Operator[] = OPERATORS[next];
    const operator = offered.includes(wanted) ? wanted : OPERATORS[next][0];
    onChange({
      ...rule,
      left,
      type: next,
      operator,
      right: UNARY_OPERATORS.includes(operator) ? undefined : rule.right,
    });
  }

  function pickLeft(left: string, value: unknown) {
    const isUntouched = rule.type === undefined && rule.operator === 'equals';
    if (isUntouched) compareBy(typeOfValue(value), rule.operator, left);
    else onChange({ ...rule, left });
  }

  const operand = (side: 'left' | 'right', label: string, placeholder: string) => (
    <Operand
      {...inherited}
      schema={{}}
      control={{ 'aria-label': label }}
      placeholder={placeholder}
      value={rule[side]}
      onPick={side === 'left' ? pickLeft : undefined}
      onChange={(value) => onChange({ ...rule, [side]: value })}
    />
  );
  return (
    <div className="grid grid-cols-1 gap-1.5">
      {operand('left', 'Value to test', 'Pick a value, or type @')}
      <div className="grid grid-cols-[2fr_3fr] gap-1.5">
        <Select
          aria-label="Compare as"
          value={type}
          onChange={({ target }) => compareBy(target.value as RuleType, rule.operator)}
        >
          {Object.entries(TYPE_NAMES).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
        <Select
          aria-label="Operator"
          value={rule.operator}
          onChange={({ target }) => compareBy(type, target.value as Operator)}
        >
          {!operators.includes(rule.operator) && <option>{String(rule.operator)}</option>}
          {operators.map((operator) => (
            <option key={operator} value={operator}>
              {operatorName(operator)}
            </option>
          ))}
        </Select>
      </div>
      {!UNARY_OPERATORS.includes(rule.operator) && operand('right', 'Compare with', 'Compare with')}
    </div>
  );
}

function ExpressionInput(props: ValueProps) {
  const readConstant = (text: unknown) => (text === 'true' || text === 'false' ? text === 'true' : text);
  return (
    <TextInput
      {...props}
      schema={{}}
      placeholder="{{ trigger.total > 100 }}"
      onChange={(text) => props.onChange(readConstant(text))}
    />
  );
}

function GroupInput({ group, ...props }: ValueProps & { group: RuleGroup }) {
  const kind = 'all' in group ? 'all' : 'any';
  const written = 'all' in group ? group.all : group.any;
  const members = Array.isArray(written) ? written : [];
  const setMembers = (changed: Condition[]) => props.onChange({ [kind]: changed });
  const addGroup = () => setMembers([...members, kind === 'all' ? { any: [newRule()] } : { all: [newRule()] }]);
  return (
    <div className="grid grid-cols-1 gap-1.5">
      {members.length > 1 && (
        <div className="flex items-center gap-2 text-xs text-muted">
          <Segmented
            label="How many rules must hold"
            options={{ all: 'All', any: 'Any' }}
            value={kind}
            onChange={(next) => props.onChange({ [next]: members })}
          />
          of these must hold
        </div>
      )}
      <Rows<Condition>
        control={props.control}
        rows={members}
        noun="rule"
        newRow={newRule}
        isBoxed
        onChange={setMembers}
        more={
          <Button size="small" tone="quiet" icon={Plus} onClick={addGroup}>
            Add group
          </Button>
        }
      >
        {(member, change) => {
          const inner = { ...props, value: member, onChange: (value: unknown) => change((value ?? '') as Condition) };
          if (isGroup(member)) return <GroupInput {...inner} control={{ 'aria-label': 'Group' }} group={member} />;
          if (isObject(member)) return <RuleInput {...inner} rule={member as Rule} />;
          return <ExpressionInput {...inner} control={{ 'aria-label': 'Expression' }} />;
        }}
      </Rows>
    </div>
  );
}

type Way = 'rules' | 'expression';

/** A condition as rules or as one expression, and the switch between them, which remembers what the other held. */
export function useCondition(props: ValueProps) {
  const { value, onChange } = props;
  const scope = use(FormScopeContext);
  const [chosen, setChosen] = useState<{ way: Way; other?: unknown }>({
    way: isObject(value) || value === undefined ? 'rules' : 'expression',
  });
  const writtenAs: Way = isObject(value) ? 'rules' : 'expression';
  const way = value === undefined ? chosen.way : writtenAs;
  const group = isGroup(value) ? value : { all: [isObject(value) ? (value as unknown as Rule) : newRule()] };

  function choose(next: Way) {
    setChosen({ way: next, other: value });
    onChange(isObject(chosen.other) === (next === 'rules') ? chosen.other : undefined);
  }

  // A filter's rules are templates that see each item, and its expression is JavaScript without braces.
  const isForItems = props.schema.rules === true;
  const Expression = isForItems ? TextInput : ExpressionInput;
  const rules = isForItems ? (
    <FormScopeContext value={{ ...scope, items: props.siblings?.items }}>
      <GroupInput {...props} templates={undefined} group={group} />
    </FormScopeContext>
  ) : (
    <GroupInput {...props} group={group} />
  );
  return {
    input: way === 'rules' ? rules : <Expression {...props} />,
    // The schema's description is about writing a condition by hand.
    hint: isForItems && way === 'expression' ? 'JavaScript that sees item, index and input' : '',
    menu: (
      <Segmented
        label="Way of writing"
        options={{ rules: 'Rules', expression: 'Expression' }}
        value={way}
        onChange={choose}
      />
    ),
  };
}
