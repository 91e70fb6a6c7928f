/** Mends a list that was split at a comma inside a name, as in `"Doe, Jo" <jo@example.com>`. */
export function toAddresses(pieces: readonly string[] = []): string[] | undefined {
  const addresses: string[] = [];
  for (const piece of pieces.map((text) => text.trim()).filter(Boolean)) {
    const isInsideQuotes = (addresses.at(-1) ?? '').split('"').length % 2 === 0;
    addresses.push(isInsideQuotes ? `${addresses.pop()}, ${piece}` : piece);
  }
  return addresses.length > 0 ? addresses : undefined;
}
