import { Grid } from './grid.ts';
import { refuse } from './refusals.ts';

const cellsOf = (rowData = []) => rowData.map(({ values }) => values.map((cell) => cell.userEnteredValue.stringValue));

export function fakeSheets(drive) {
  /** The sheets of each spreadsheet. */
  const spreadsheets = new Map();

  /**
   * Adds a spreadsheet, given as the rows of each sheet by its title. Gives its `id`.
   * The lists of rows are the sheets' own from then on: change them to edit, and read them to see what was written.
   */
  function add(name, sheets, { id, ...size } = {}) {
    const file = drive.add({ id, name, mimeType: 'application/vnd.google-apps.spreadsheet' });
    spreadsheets.set(
      file.id,
      Object.entries(sheets).map(([title, rows], index) => new Grid(title, index * 1017, rows, size)),
    );
    return file.id;
  }

  const gridsOf = (id) => spreadsheets.get(id) ?? refuse(404, 'Requested entity was not found.', 'notFound');
  const titled = (id, title) => gridsOf(id).find((grid) => grid.title.toLowerCase() === title?.toLowerCase());

  function locate(id, range) {
    const [, quoted, bare, cells] = /^(?:'((?:[^']|'')+)'|(\w+))!(.+)$/s.exec(range) ?? [];
    const grid = titled(id, quoted?.replaceAll("''", "'") ?? bare) ?? refuse(400, `Unable to parse range: ${range}`);
    return { grid, area: grid.area(cells) };
  }

  const propertiesOf = ({ sheetId, title, rowCount, columnCount, frozenRowCount }) => ({
    sheetId,
    title,
    gridProperties: { rowCount, columnCount, frozenRowCount: frozenRowCount || undefined },
  });

  function change(id, { addSheet, updateCells, appendDimension, deleteDimension, ...unknown }) {
    const withId = (sheetId = 0) =>
      gridsOf(id).find((grid) => grid.sheetId === sheetId) ?? refuse(400, `No grid with id: ${sheetId}`);
    if (addSheet) {
      const { title, sheetId, gridProperties } = addSheet.properties;
      if (titled(id, title)) refuse(400, `A sheet with the name "${title}" already exists. Please enter another name.`);
      gridsOf(id).push(new Grid(title, sheetId, [], gridProperties));
    } else if (updateCells) {
      if (!updateCells.fields) refuse(400, "At least one field must be listed in 'fields'.");
      withId(updateCells.start.sheetId).write({ top: 0, left: 0 }, cellsOf(updateCells.rows), 'RAW');
    } else if (appendDimension) {
      const { sheetId, dimension, length } = appendDimension;
      withId(sheetId)[dimension === 'ROWS' ? 'spareRows' : 'columnCount'] += length;
    } else if (deleteDimension?.range.dimension === 'ROWS') {
      const { sheetId, startIndex, endIndex } = deleteDimension.range;
      withId(sheetId).deleteRows(startIndex, endIndex);
    } else refuse(400, `This fake has no request ${Object.keys(unknown)}`);
  }

  return {
    add,
    rowsOf: (id, title) => titled(id, title).rows,
    scopesFor: () => ['spreadsheets', 'drive'],
    routes: {
      'GET /v4/spreadsheets/{id}': ({ params }) => ({
        sheets: gridsOf(params.id).map((grid) => ({ properties: propertiesOf(grid) })),
      }),
      'POST /v4/spreadsheets'({ body }) {
        const sheets = body.sheets.map(({ properties, data }) => [properties.title, cellsOf(data?.[0].rowData)]);
        const spreadsheetId = add(
          body.properties.title,
          Object.fromEntries(sheets),
          body.sheets[0].properties.gridProperties,
        );
        return { spreadsheetId, spreadsheetUrl: `https://docs.google.com/spreadsheets/d/${spreadsheetId}/edit` };
      },
      'POST /v4/spreadsheets/{id}:batchUpdate'({ params, body }) {
        if (!body.requests?.length) refuse(400, 'Must specify at least one request.');
        for (const request of body.requests) change(params.id, request);
        return { spreadsheetId: params.id };
      },
      'GET /v4/spreadsheets/{id}/values/{range}'({ params, query }) {
        const { grid, area } = locate(params.id, params.range);
        const values = grid.read(area, query);
        return { range: grid.nameOf(area), majorDimension: 'ROWS', values: values.length > 0 ? values : undefined };
      },
      'POST /v4/spreadsheets/{id}/values/{range}:append'({ params, query, body }) {
        const { grid, area } = locate(params.id, params.range);
        return { updates: { updatedRange: grid.nameOf(grid.append(area, body.values, query)) } };
      },
      'POST /v4/spreadsheets/{id}/values/{range}:clear'({ params }) {
        const { grid, area } = locate(params.id, params.range);
        grid.clear(area);
        return { clearedRange: grid.nameOf(area) };
      },
      'POST /v4/spreadsheets/{id}/values:batchUpdate'({ params, body }) {
        const places = body.data.map(({ range, values }) => ({ ...locate(params.id, range), values }));
        for (const { grid, area, values } of places) grid.write(area, values, body.valueInputOption);
        return { spreadsheetId: params.id };
      },
    },
  };
}
