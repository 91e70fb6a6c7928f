import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, type Made, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js, lacking, member } from '../../syntax/code.ts';

const MOST_EVENTS = 10_000;

function eventItem(event: Code): Made {
  const time = (name: string) =>
    js`${event}.allDay ? ${{ date: member(event, name) }} : ${{ dateTime: member(event, name) }}`;
  const json = {
    id: js`${event}.id`,
    status: js`${event}.status`,
    summary: js`${event}.title`,
    description: js`${event}.description`,
    location: js`${event}.location`,
    start: time('start'),
    end: time('end'),
    attendees: js`${event}.attendees.map(({ email, response }) => ({ email, responseStatus: response }))`,
    organizer: { email: js`${event}.organizer` },
    htmlLink: js`${event}.url`,
    hangoutLink: js`${event}.meetUrl`,
    ...lacking('creator', 'created', 'updated', 'conferenceData', 'iCalUID'),
  };
  return { json };
}

/** What creating and changing an event have in common. */
function detailsOf(node: NodeContext, fields: Parameters, item: Item): Fields {
  fields.choice('allday', ['no']);
  if (fields.raw('color')) node.note('attention', "The event's colour is no longer set");
  return {
    description: item.optional(fields.raw('description')),
    location: item.optional(fields.raw('location')),
    timeZone: item.zone(),
    notify: fields.choice('sendUpdates', ['none', 'all']) === 'all',
  };
}

function actionOf(node: NodeContext): Action {
  const { parameters } = node;
  const value = (item: Item, name: string, fallback?: string) => item.optional(parameters.raw(name, fallback));
  const on = (type: string, config: (item: Item) => Fields, gives: Action['gives']): Action => ({
    type: `google-calendar/${type}`,
    config: (item) => ({ calendar: value(item, 'calendar'), ...config(item) }),
    gives,
  });
  const [now, inAnHour] = ['={{ $now }}', "={{ $now.plus(1, 'hour') }}"];
  if (parameters.choice('resource', ['event', 'calendar']) === 'calendar') {
    parameters.choice('options.outputFormat', ['availability']);
    const period = (item: Item) => ({
      from: value(item, 'timeMin', now),
      to: value(item, 'timeMax', inAnHour),
      timeZone: item.zone(),
    });
    return on('check-availability', period, (output) => ({ json: { available: js`${output}.isFree` } }));
  }
  switch (parameters.choice('operation', ['create', 'getAll', 'update', 'delete'])) {
    case 'create': {
      const fields = parameters.within('additionalFields');
      const config = (item: Item) => ({
        title: item.optional(fields.raw('summary')),
        start: value(item, 'start', now),
        end: value(item, 'end', inAnHour),
        attendees: item.optional(fields.raw('attendees')),
        meet: fields.text('conferenceDataUi.conferenceDataValues.conferenceSolution') !== '' || undefined,
        ...detailsOf(node, fields, item),
      });
      return on('create-event', config, eventItem);
    }
    case 'update': {
      const fields = parameters.within('updateFields');
      const changes = (item: Item) => ({
        title: item.optional(fields.raw('summary')),
        start: item.optional(fields.raw('start')),
        end: item.optional(fields.raw('end')),
      });
      return on(
        'update-event',
        (item) => ({ eventId: value(item, 'eventId'), ...changes(item), ...detailsOf(node, fields, item) }),
        eventItem,
      );
    }
    case 'delete': {
      const notify = parameters.choice('options.sendUpdates', ['none', 'all']) === 'all';
      return on(
        'delete-event',
        (item) => ({ eventId: value(item, 'eventId'), notify }),
        () => ({ json: { success: true } }),
      );
    }
    case 'getAll': {
      parameters.choice('options.recurringEventHandling', ['expand']);
      parameters.choice('options.orderBy', ['startTime']);
      const isNew = node.version >= 1.3;
      if (!parameters.flag('options.singleEvents') && !isNew)
        node.note('attention', 'An event that repeats now gives an item for each time');
      const config = (item: Item) => ({
        from: isNew ? value(item, 'timeMin', now) : value(item, 'options.timeMin'),
        to: isNew ? value(item, 'timeMax', '={{ $now.plus({ week: 1 }) }}') : value(item, 'options.timeMax'),
        search: value(item, 'options.query'),
        limit: parameters.flag('returnAll') ? MOST_EVENTS : item.value(parameters.raw('limit', 50)),
        timeZone: item.zone(),
      });
      return on('find-events', config, (output) => ({ list: js`${output}.events`, each: eventItem }));
    }
  }
}

export default defineConverter({
  kinds: ['googleCalendar'],
  convert: (node) => perItem(node, { ...actionOf(node), connection: node.connection(['google-calendar']) }),
});
