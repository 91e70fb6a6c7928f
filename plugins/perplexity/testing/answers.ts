export const source = { url: 'https://news.test/a', title: 'A', date: '2026-01-05' };

export const completion = {
  model: 'sonar',
  choices: [{ message: { role: 'assistant', content: '<think>Hmm</think>\nYes [1]' } }],
  citations: [source.url],
  search_results: [source],
};

export const answers = { search: completion, ask: completion, research: completion };
