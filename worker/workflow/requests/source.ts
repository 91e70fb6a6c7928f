import { cannotRead } from './draft.ts';
import { refuseOversizedOpenApi } from './openapi-document.ts';

/** Whether pasted text is meant as a command. Comments, a code fence or a prompt may come first. */
export const isCurlCommand = (text: string) =>
  /^(?:\s*(?:#|```).*\n)*\s*(?:[$%>]\s*)?(?:\S*[/\\])?curl(?:\.exe)?\s/i.test(
    `${text.slice(0, 2000).replace(/\r\n?/g, '\n')} `,
  );

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** A chosen file's text. PowerShell saves what is piped to a file as UTF-16. */
export async function textOfFile(file: Blob): Promise<string> {
  refuseOversizedOpenApi(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    throw cannotRead('The file is not text in UTF-8 or UTF-16. Save it as UTF-8');
  }
}
