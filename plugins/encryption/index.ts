import { definePlugin, type Settings } from '../_sdk/index.ts';

/** As the first entry of the keyring, this stops encrypting, while the keys after it still open what they closed. */
const OFF = 'off';

const keysOf = (settings: Settings) =>
  settings.RUNNEL_RUN_DATA_KEY?.split(',').flatMap((key) => key.trim() || []) ?? [];

export default definePlugin({
  name: 'encryption',
  label: 'Encryption of run data',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2"><rect x="4" y="11" width="16" height="10" rx="2"/><path d="M8 11V7a4 4 0 0 1 8 0v4"/></svg>',
  codec: {
    isOn: (settings) => (keysOf(settings)[0] ?? OFF) !== OFF,
    encode: (text, { cipher, settings, runId }) => cipher.encrypt(keysOf(settings).join(), text, `run/${runId}`),
    decode(encoded, { cipher, settings, runId }) {
      try {
        return cipher.decrypt(keysOf(settings).join(), encoded, `run/${runId}`);
      } catch (cause) {
        throw new Error('No key in RUNNEL_RUN_DATA_KEY opens it. Add back the key that it was stored under', { cause });
      }
    },
  },
});
