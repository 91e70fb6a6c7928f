/** An address in angle brackets, and its parameters, whose quoted values may hold commas and brackets. */
const LINK = /<([^<>]*)>((?:[^"<]|"[^"]*")*)/g;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^;,\s]*))/g;

/** The address with `rel="next"` in a Link header, as it is written there. */
export function nextLinkOf(header: string | null): string | undefined {
  for (const [, address, parameters = ''] of (header ?? '').matchAll(LINK)) {
    const [, , quoted, bare] = [...parameters.matchAll(PARAMETER)].find(([, name]) => /^rel$/i.test(name ?? '')) ?? [];
    if ((quoted ?? bare ?? '').toLowerCase().split(/\s+/).includes('next')) return address?.trim();
  }
  return undefined;
}
