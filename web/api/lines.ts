/** An answer that is lines of JSON, in the groups that they arrive in. */
export async function* readLines<Line>({ body }: Response): AsyncGenerator<Line[]> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    const lines = (unfinished + part.value).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines.map((line) => JSON.parse(line) as Line);
  }
}
