import { defineConverter } from '../../steps/converter.ts';
import { callApi, renamed, wholeBody } from './api.ts';

const CARD_FIELDS = { due: 'due', idLabels: 'idLabels', idMembers: 'idMembers', pos: 'pos', urlSource: 'urlSource' };

export default defineConverter({
  kinds: ['trello'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['card']);
    parameters.choice('operation', ['create']);
    if (!parameters.has('listId')) node.note('setup', 'No list was chosen. Give its id as "idList" in the body');
    const advice =
      'Give its connection the base URL https://api.trello.com, and "key=KEY" and "token=TOKEN" as its query';
    return callApi(node, 'http-multiple', advice, {
      config: (item) => ({
        url: '1/cards',
        method: 'POST',
        body: {
          ...renamed(parameters, item, { listId: 'idList', name: 'name', description: 'desc' }),
          ...renamed(parameters.within('additionalFields'), item, CARD_FIELDS),
        },
      }),
      gives: wholeBody,
    });
  },
});
