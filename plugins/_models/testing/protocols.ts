import { createHash } from 'node:crypto';

// How each service writes a conversation and an answer. `read` throws on a request that the service refuses.
// A message is `{role, text, files, calls: [{id, name, input}], results: [{id, text}]}`.
// Every answer with tool calls carries signed reasoning, which must come back as it was.

const signatureOf = (id) => createHash('sha256').update(id).digest('base64');
const THOUGHT = 'Let me think.';
const halves = (text) => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)].filter(Boolean);
const argumentsOf = ({ input }) => (typeof input === 'string' ? input : JSON.stringify(input));
const partsOf = (content) => (typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []));
const textOf = (content) =>
  partsOf(content)
    .map((part) => part.text ?? '')
    .join('');
const typeOfDataUrl = (url) => /^data:([^;]+);base64,./.exec(url)[1];

function refuseUnless(holds, message) {
  if (!holds) throw new Error(message);
}

/** Services that give each result an item of its own still want them side by side. */
function joinNeighbours(messages) {
  return messages.reduce((joined, message) => {
    const last = joined.at(-1);
    if (last?.role !== 'tool' || message.role !== 'tool') joined.push(message);
    else last.results.push(...message.results);
    return joined;
  }, []);
}

function chatCompletions({ signs = false } = {}) {
  const detailsOf = (id) => [
    { type: 'reasoning.encrypted', data: signatureOf(id), format: 'google-gemini-v1', id, index: 0 },
  ];
  const messageOf = ({ text, calls }) => ({
    role: 'assistant',
    content: text || null,
    ...(calls.length > 0 && {
      tool_calls: calls.map((call, index) => ({
        index,
        id: call.id,
        type: 'function',
        function: { name: call.name, arguments: argumentsOf(call) },
      })),
      ...(signs && { reasoning_details: detailsOf(calls[0].id) }),
    }),
  });
  const reasonOf = ({ calls, isCut }) => (isCut ? 'length' : calls.length > 0 ? 'tool_calls' : 'stop');
  const usage = { prompt_tokens: 10, completion_tokens: 5, total_tokens: 15 };

  function readMessage({ role, content, tool_calls = [], tool_call_id, reasoning_details }) {
    if (role === 'tool') return { role, results: [{ id: tool_call_id, text: textOf(content) }] };
    const calls = tool_calls.map(({ id, function: call }) => ({
      id,
      name: call.name,
      input: JSON.parse(call.arguments),
    }));
    if (signs && calls.length > 0)
      refuseUnless(
        reasoning_details?.[0]?.data === signatureOf(calls[0].id),
        'The reasoning details must be preserved',
      );
    const urls = partsOf(content).flatMap((part) => part.image_url?.url ?? part.file?.file_data ?? []);
    return { role, text: textOf(content), calls, files: urls.map(typeOfDataUrl) };
  }

  return {
    path: /\/chat\/completions$/,
    keyOf: (headers) => headers.authorization?.replace('Bearer ', ''),
    read: ({ messages, tools = [] }) => ({
      instructions: textOf(messages.find(({ role }) => role === 'system')?.content),
      tools: tools.map((tool) => tool.function.name),
      messages: joinNeighbours(messages.filter(({ role }) => role !== 'system').map(readMessage)),
    }),
    whole: (say) => ({
      id: 'c',
      model: 'mock',
      choices: [{ index: 0, message: messageOf(say), finish_reason: reasonOf(say) }],
      usage,
    }),
    events: (say) => [
      ...halves(say.text).map((content) => ({ id: 'c', choices: [{ index: 0, delta: { content } }] })),
      { id: 'c', choices: [{ index: 0, delta: messageOf({ ...say, text: '' }) }] },
      { id: 'c', choices: [{ index: 0, delta: {}, finish_reason: reasonOf(say) }], usage },
      '[DONE]',
    ],
  };
}

const thinkingOf = (id) => [
  { type: 'thinking', thinking: THOUGHT, signature: signatureOf(id) },
  { type: 'redacted_thinking', data: signatureOf(`redacted ${id}`) },
];

const anthropic = {
  path: /\/messages$/,
  keyOf: (headers) => headers['anthropic-version'] && headers['x-api-key'],
  read({ system, messages, tools = [], max_tokens }) {
    refuseUnless(max_tokens > 0, 'max_tokens: Field required');
    const read = messages.flatMap(({ role, content }) => {
      const blocks = (type) => partsOf(content).filter((block) => block.type === type);
      refuseUnless(
        blocks('text').every(({ text }) => text.trim()),
        'Text content blocks must be non-empty',
      );
      const calls = blocks('tool_use').map(({ id, name, input }) => ({ id, name, input }));
      refuseUnless(
        calls.every(({ input }) => input?.constructor === Object),
        'tool_use.input: Input should be an object',
      );
      if (calls.length > 0) {
        const isKept = JSON.stringify(content.slice(0, 2)) === JSON.stringify(thinkingOf(calls[0].id));
        refuseUnless(isKept, 'An assistant message must start with its thinking blocks, unmodified');
      }
      const results = blocks('tool_result').map((block) => ({ id: block.tool_use_id, text: textOf(block.content) }));
      const files = [...blocks('image'), ...blocks('document')].map(({ source }) => source.media_type);
      return results.length > 0 ? { role: 'tool', results } : { role, text: textOf(blocks('text')), calls, files };
    });
    return { instructions: textOf(system), tools: tools.map(({ name }) => name), messages: read };
  },
  whole: ({ text, calls, isCut }) => ({
    type: 'message',
    id: 'msg',
    role: 'assistant',
    model: 'mock',
    content: [
      ...(calls.length > 0 ? thinkingOf(calls[0].id) : []),
      ...(text ? [{ type: 'text', text }] : []),
      ...calls.map((call) => ({ type: 'tool_use', ...call })),
    ],
    stop_reason: isCut ? 'max_tokens' : calls.length > 0 ? 'tool_use' : 'end_turn',
    usage: { input_tokens: 10, output_tokens: 5 },
  }),
  events(say) {
    const { content, stop_reason, ...message } = anthropic.whole(say);
    const split = (block) =>
      ({
        text: () => [{ text: '' }, ...halves(block.text).map((text) => ({ type: 'text_delta', text }))],
        thinking: () => [
          { thinking: '', signature: '' },
          { type: 'thinking_delta', thinking: block.thinking },
          { type: 'signature_delta', signature: block.signature },
        ],
        redacted_thinking: () => [{}],
        tool_use: () => [
          { input: {} },
          ...halves(argumentsOf(block)).map((partial_json) => ({ type: 'input_json_delta', partial_json })),
        ],
      })[block.type]();
    return [
      { type: 'message_start', message: { ...message, content: [] } },
      ...content.flatMap((block, index) => {
        const [start, ...deltas] = split(block);
        return [
          { type: 'content_block_start', index, content_block: { ...block, ...start } },
          ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
          { type: 'content_block_stop', index },
        ];
      }),
      { type: 'message_delta', delta: { stop_reason }, usage: { output_tokens: 5 } },
      { type: 'message_stop' },
    ];
  },
};

const candidate = (parts, finishReason) => ({
  candidates: [{ content: { role: 'model', parts }, finishReason }],
  usageMetadata: { promptTokenCount: 10, candidatesTokenCount: 5, totalTokenCount: 15 },
});

const gemini = {
  path: /\/models\/[^/]+:(generateContent|streamGenerateContent)$/,
  keyOf: (headers) => headers['x-goog-api-key'],
  read: ({ systemInstruction, contents, tools = [] }) => ({
    instructions: textOf(systemInstruction?.parts),
    tools: tools.flatMap(({ functionDeclarations }) => functionDeclarations.map(({ name }) => name)),
    messages: contents.map(({ role, parts }) => {
      const responses = parts.flatMap((part) => part.functionResponse ?? []);
      const results = responses.map(({ id, response }) => ({ id, text: response.content ?? response.error }));
      if (results.length > 0) return { role: 'tool', results };
      const [first, ...others] = parts.filter((part) => part.functionCall);
      if (first)
        refuseUnless(
          first.thoughtSignature === signatureOf(first.functionCall.id),
          'Function call is missing a thought_signature',
        );
      const calls = (first ? [first, ...others] : []).map(({ functionCall: { id, name, args } }) => ({
        id,
        name,
        input: args,
      }));
      const files = parts.flatMap((part) => part.inlineData?.mimeType ?? []);
      return { role: role === 'model' ? 'assistant' : role, text: textOf(parts), calls, files };
    }),
  }),
  whole({ text, calls, isCut }) {
    const parts = calls.map(({ id, name, input }, index) => ({
      functionCall: { id, name, args: input },
      ...(index === 0 && { thoughtSignature: signatureOf(id) }),
    }));
    return candidate([...(text ? [{ text }] : []), ...parts], isCut ? 'MAX_TOKENS' : 'STOP');
  },
  events: (say) => [...halves(say.text).map((text) => candidate([{ text }])), gemini.whole({ ...say, text: '' })],
};

const responses = {
  path: /\/responses$/,
  keyOf: (headers) => headers.authorization?.replace('Bearer ', ''),
  read({ input, tools = [], store }) {
    refuseUnless(store === false, 'This mock keeps nothing, so "store" must be false');
    const isSystem = ({ role }) => role === 'system' || role === 'developer';
    const messages = [];
    let signature;
    for (const item of input.filter((candidate) => !isSystem(candidate))) {
      refuseUnless(item.type !== 'item_reference', 'Item not found. Items are not persisted when `store` is false');
      const isOwn = item.type === 'reasoning' || item.type === 'function_call' || item.role === 'assistant';
      if (isOwn && messages.at(-1)?.role !== 'assistant') messages.push({ role: 'assistant', text: '', calls: [] });
      const last = messages.at(-1);
      if (item.type === 'reasoning') signature = item.encrypted_content;
      else if (item.type === 'function_call') {
        last.calls.push({ id: item.call_id, name: item.name, input: JSON.parse(item.arguments) });
        refuseUnless(
          signature === signatureOf(last.calls[0].id),
          "A 'function_call' lacks its required 'reasoning' item",
        );
      } else if (isOwn) last.text += textOf(item.content);
      else if (item.type === 'function_call_output')
        messages.push({ role: 'tool', results: [{ id: item.call_id, text: item.output }] });
      else {
        const urls = partsOf(item.content).flatMap((part) => part.image_url ?? part.file_data ?? []);
        messages.push({ role: 'user', text: textOf(item.content), calls: [], files: urls.map(typeOfDataUrl) });
      }
    }
    const instructions = textOf(input.find(isSystem)?.content);
    return { instructions, tools: tools.map(({ name }) => name), messages: joinNeighbours(messages) };
  },
  whole: ({ text, calls, isCut }) => ({
    id: 'resp',
    created_at: 1,
    model: 'mock',
    status: isCut ? 'incomplete' : 'completed',
    incomplete_details: isCut ? { reason: 'max_output_tokens' } : null,
    output: [
      ...calls
        .slice(0, 1)
        .map(({ id }) => ({ type: 'reasoning', id: `rs_${id}`, summary: [], encrypted_content: signatureOf(id) })),
      ...(text
        ? [{ type: 'message', id: 'msg', role: 'assistant', content: [{ type: 'output_text', text, annotations: [] }] }]
        : []),
      ...calls.map((call) => ({
        type: 'function_call',
        id: `fc_${call.id}`,
        call_id: call.id,
        name: call.name,
        arguments: argumentsOf(call),
        status: 'completed',
      })),
    ],
    usage: { input_tokens: 10, output_tokens: 5 },
  }),
  events(say) {
    const response = responses.whole(say);
    return [
      { type: 'response.created', response },
      ...response.output.flatMap((item, output_index) => [
        { type: 'response.output_item.added', output_index, item },
        ...halves(textOf(item.content)).map((delta) => ({
          type: 'response.output_text.delta',
          item_id: item.id,
          output_index,
          delta,
        })),
        { type: 'response.output_item.done', output_index, item },
      ]),
      { type: `response.${response.status}`, response },
    ];
  },
};

/** By type of connection. */
export const protocols = {
  openai: responses,
  anthropic,
  gemini,
  openrouter: chatCompletions({ signs: true }),
  'workers-ai': chatCompletions(),
  'openai-compatible': chatCompletions(),
  'ai-gateway': chatCompletions(),
};
