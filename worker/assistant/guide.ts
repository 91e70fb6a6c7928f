import { OPERATORS } from '../workflow/builtins/condition.ts';
import { HELPERS } from '../workflow/template/globals.ts';

/** The document format, for a model: the assistant's, or one that calls over MCP. */
export const FORMAT_GUIDE = `A Runnel workflow is a graph without cycles: {name, description?, nodes, edges, output?}.
A node is {id, type, label?, connection?, each?, config, retry?: {attempts, delay}, timeout?, onError?: "fail"|"continue"|"branch", join?: "all"|"any", disabled?}.
An id is short snake_case. "connection" is the name of one of the workspace's connections: never write a secret into a node.
An edge is {from, port?, to}. Give "port" when the node it leaves has named ports. A switch also has a port for each case, and onError "branch" adds the port "error".
Every workflow needs a trigger, and every other node must be reachable from one. A node runs once, when all its incoming edges are settled and one is live.
A loop's body is what hangs from its port "each". What comes after the loop hangs from "done", and reads steps.<loop id>.results, which "collect" fills. "flatten": true joins collected lists, and in a repeat loop.previous is what the pass before collected.
An ai/agent has a port for each of its "tools": [{port, description, input: a JSON Schema, result?}]. The steps that hang from it are that tool, and see tool.input. Its answer leaves by "done". An ai/classify has a port for each of its "classes".
To run one action for each item of a list, prefer each: {items, concurrency?} on that node to a loop. Its config then sees item and index, and its value is {results}, in the items' order.
Any string in a config may hold {{ JavaScript expression }}. It sees trigger, steps.<id> of earlier nodes, loop.item, loop.index, vars.<name> and run.id. A webhook's payload is trigger.body, and trigger.path is what follows its address.
A template alone keeps its type. Undefined inside text fails the step, so end an optional value with ?? "". Values are escaped for URLs, JSON and SQL by themselves.
Functions besides JavaScript's own: ${Object.values(HELPERS).join(', ')}.
A condition is one template, such as "{{ trigger.total > 100 }}", or {left, operator, right?, type?}, or {all: [...]} or {any: [...]}. Operators by type: ${JSON.stringify(OPERATORS)}.
For an operation that a service lacks, give http/request that service's connection and a path as its url. Its "paging" reads a whole list into items.
Durations are text: 250ms, 30s, 5m, 2h, 7d.`;
