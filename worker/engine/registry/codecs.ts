import { type CodecContext, messageOf, type Plugin } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import type { Env } from '../../store/bindings.ts';
import { decrypt, encrypt } from '../../store/encryption.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { ValueCodec } from '../journal/values.ts';
import { settingsOf } from './plugin-host.ts';

/** Encoded text is `!<plugin name>!` and then the plugin's own. No JSON starts that way. */
const ENCODED = /^!([^!]+)!/;

const withCodecs = plugins.filter(({ codec }) => codec);

/** Applies the codecs that are on, in the order of their plugins' names, and undoes whichever a text went through. */
export function codecFor(env: Env, runId: string, installed: readonly Plugin[] = withCodecs): ValueCodec {
  const context: CodecContext = { settings: settingsOf(env), runId, cipher: { encrypt, decrypt } };
  const active = installed.filter(({ codec }) => codec?.isOn(context.settings));

  async function encode(json: string): Promise<string> {
    let text = json;
    for (const { name, codec } of active) text = `!${name}!${await codec?.encode(text, context)}`;
    return text;
  }

  async function decode(text: string): Promise<string> {
    const [mark, name] = ENCODED.exec(text) ?? [];
    if (!mark) return text;
    const codec = installed.find((plugin) => plugin.name === name)?.codec;
    try {
      if (!codec) throw new Error(`It was stored through the plugin "${name}", which is no longer installed`);
      return decode(await codec.decode(text.slice(mark.length), context));
    } catch (error) {
      throw new Refusal('conflict', `The data of run ${runId} cannot be read. ${messageOf(error)}`);
    }
  }

  return { encode: active.length > 0 ? encode : undefined, decode };
}
