import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js } from '../../syntax/code.ts';
import { repositoryOf } from './github-repository.ts';

export default defineConverter({
  kinds: ['githubTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    parameters.ignore('authentication');
    return drawTrigger(node, {
      type: 'trigger/github/event',
      connection: node.connection(['github']),
      config: { ...repositoryOf(parameters), events: [parameters.fixed('events', [])].flat().map(String) },
      gives: (event) => ({
        json: { body: js`${event}.payload`, headers: { 'x-github-event': js`${event}.event` }, query: {} },
      }),
    });
  },
});
