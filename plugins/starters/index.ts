import { definePlugin } from '../_sdk/index.ts';
import { supportAgent } from './agents.ts';
import { keyless } from './keyless.ts';
import { withGoogle } from './with-google.ts';
import { withServices } from './with-services.ts';

export default definePlugin({
  name: 'starters',
  label: 'Starters',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M7 4v16l13-8z"/></svg>',
  starters: [...keyless, supportAgent, ...withGoogle, ...withServices],
});
