export const completion = (content) => ({
  choices: [{ message: { role: 'assistant', content, reasoning: 'Because' } }],
});

export const answers = {
  guard: completion({ classification: 'block', violation_types: ['prompt_injection'], cwe_codes: ['CWE-77'] }),
  redact: completion('Write to <EMAIL_REDACTED>'),
};
