export const PNG = 'iVBORw0KGgoAAAANSUhEUg==';

export const answers = {
  'generate-text': { choices: [{ message: { role: 'assistant', content: 'Hello' }, finish_reason: 'stop' }] },
  'generate-image': { data: [{ b64_json: PNG }] },
};
