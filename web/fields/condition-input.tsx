import { Plus } from 'lucide-react';
import { useState } from 'react';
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
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/field.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Rows } from './rows.tsx';
import { NumberInput, TextInput } from './text-inputs.tsx';
import type { ValueProps } from './types.ts';

const TYPE_NAMES: Record<RuleType, string> = {
  string: 'Text',
  number: 'Number',
  boolean: 'True or false',
  datetime: 'Date and time',
};

const OPERATOR_NAMES: Partial<Record<Operator, string>> = {
  notEquals: 'does not equal',
  greaterThan: 'is more than',
  lessThan: 'is less than',
  greaterThanOrEqual: 'is at least',
  lessThanOrEqual: 'is at most',
  matchesRegex: 'matches the pattern',
  doesNotMatchRegex: 'does not match the pattern',
};

const nameOf = (operator: Operator) =>
  OPERATOR_NAMES[operator] ?? operator.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const newRule = (): Rule => ({ operator: 'equals' });
const isGroup = (value: unknown): value is RuleGroup => isObject(value) && ('all' in value || 'any' in value);

function RuleInput({ rule, onChange, ...inherited }: ValueProps & { rule: Rule }) {
  const type = typeOfRule(rule);
  const operators: readonly Operator[] = OPERATORS[type] ?? [];
  const Operand = type === 'number' ? NumberInput : TextInput;

  function compareBy(next: RuleType, wanted: Operator) {
    const offered: readonly Operator[] = OPERATORS[next];
    const operator = offered.includes(wanted) ? wanted : OPERATORS[next][0];
    onChange({ ...rule, type: next, operator, right: UNARY_OPERATORS.includes(operator) ? undefined : rule.right });
  }

  const operand = (side: 'left' | 'right', label: string, placeholder: string) => (
    <Operand
      {...inherited}
      schema={{}}
      control={{ 'aria-label': label }}
      placeholder={placeholder}
      value={rule[side]}
      onChange={(value) => onChange({ ...rule, [side]: value })}
    />
  );
  return (
    <div className="grid grid-cols-1 gap-1.5">
      {operand('left', 'Value to test', 'Type @ to pick a value')}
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
              {nameOf(operator)}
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

  return {
    input: way === 'rules' ? <GroupInput {...props} group={group} /> : <ExpressionInput {...props} />,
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
