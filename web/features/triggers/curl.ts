const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

export interface Credential {
  header: string;
  /** What goes before the secret, such as "Bearer ". */
  prefix: string;
  /** The secret itself, or the name of the shell variable that is to hold it. */
  secret: { value: string } | { variable: string };
}

function headerOf({ header, prefix, secret }: Credential): string {
  const start = `${header}: ${prefix}`;
  if ('value' in secret) return shellQuote(start + secret.value);
  return `"${start.replace(/["$`\\!]/g, (sign) => `"${shellQuote(sign)}"`)}$${secret.variable}"`;
}

export function curlCommand(url: string, credential?: Credential): string {
  const flags = [
    ...(credential ? [`-H ${headerOf(credential)}`] : []),
    "-H 'Content-Type: application/json'",
    `-d '{"hello": "world"}'`,
  ];
  return [`curl ${shellQuote(url)}`, ...flags].join(' \\\n  ');
}
