export const PNG = 'iVBORw0KGgoAAAANSUhEUg==';

export const answers = { 'generate-image': { data: [{ b64_json: PNG }] } };
