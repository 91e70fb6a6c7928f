export const IMAGE_URL = 'https://media.test/a.jpg';

/** A queue whose job is done at the first poll. */
export const queue =
  (result) =>
  ({ path }) => {
    if (path.endsWith('/status')) return { status: 'COMPLETED' };
    if (path.includes('/requests/')) return result;
    return path === '/a.jpg' ? new Response('pixels') : { request_id: 'job-1' };
  };

export const picture = { url: IMAGE_URL, width: 1024, height: 576, content_type: 'image/jpeg' };

export const answers = {
  'generate-image': queue({ images: [picture] }),
  'generate-video': queue({ video: { url: 'https://media.test/a.mp4' } }),
  'upscale-image': queue({ image: picture }),
  'remove-background': queue({ image: picture }),
  'image-to-image': queue({ images: [picture] }),
};
