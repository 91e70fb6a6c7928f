import { textOf } from '../../expressions/template.ts';
import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, withFields } from '../../syntax/code.ts';
import { pairsOf } from '../http/request-parts.ts';
import { apiConnection } from './api.ts';

export default defineConverter({
  kinds: ['facebookGraphApi'],
  convert(node) {
    const { parameters } = node;
    const host = parameters.choice('hostUrl', ['graph.facebook.com', 'graph-video.facebook.com']);
    const version = parameters.text('graphApiVersion');
    const sendsFile = parameters.flag('sendBinaryData');
    return perItem(node, {
      type: 'http/request',
      connection: apiConnection(
        node,
        'http-query',
        `Give its connection the base URL https://${host} and the parameter access_token`,
      ),
      config(item) {
        const [target, edge] = [item.text(parameters.raw('node')), item.text(parameters.raw('edge'))];
        const names = parameters.rows('options.fields.field').map((row) => item.text(row.raw('name')));
        const fields =
          names.length > 0
            ? { fields: textOf(names.flatMap((name, index) => (index > 0 ? [',', name] : [name]))) }
            : {};
        return {
          url: target ? textOf([`https://${host}/${version && `${version}/`}`, target, edge && '/', edge]) : undefined,
          method: parameters.choice('httpRequestMethod', ['GET', 'POST', 'DELETE']),
          query: withFields(pairsOf(parameters.rows('options.queryParameters.parameter'), item), fields),
          body: sendsFile ? { file: item.file(parameters.raw('binaryPropertyName')) } : undefined,
          bodyType: sendsFile ? 'multipart' : undefined,
          responseType: 'json',
        };
      },
      gives: (output) => ({ json: js`${output}.body` }),
    });
  },
});
