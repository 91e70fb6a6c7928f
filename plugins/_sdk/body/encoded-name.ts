function decodeBytes(bytes: Uint8Array, charset: string): string {
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    // Older servers escape the bytes of Latin-1, and seldom say so.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A file's name with its percent escapes decoded. */
export function decodeName(text: string, charset = 'utf-8'): string {
  // A run of ASCII is decoded as one, since in Shift_JIS an escaped byte can pair with a plain one.
  return text.replace(/[ -~]+/g, (run) => {
    const binary = run.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return decodeBytes(bytes, charset);
  });
}

/** The name in a Content-Disposition's `filename*`, which says its own charset. */
export function encodedNameIn(disposition: string): string | undefined {
  const [, charset, encoded] = /;\s*filename\*\s*=\s*"?([\w-]*)'[^']*'([^;\s"]+)/i.exec(`;${disposition}`) ?? [];
  return encoded && decodeName(encoded, charset || undefined);
}
