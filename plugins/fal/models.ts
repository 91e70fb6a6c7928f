// fal's models ignore an input that they do not know, so each must get the one that it does. The families are those of
// the endpoint types in @fal-ai/client.

const TAKE_ASPECT_RATIO = [
  /-ultra$/,
  /^fal-ai\/(imagen\d|gemini-|nano-banana|ideogram\/v2|flux-pro\/kontext\/|kling-image\/|luma-photon|minimax\/image-)/,
  /^fal-ai\/(emu-|phota|vidu\/|wan-alpha)/,
  /(^|\/)bria\/text-to-image\//,
  /^(imagineart|xai)\//,
];

export const takesAspectRatio = (model: string) => TAKE_ASPECT_RATIO.some((family) => family.test(model));

/** Models that take text alone though their names do not say so. */
const TEXT_TO_VIDEO =
  /^fal-ai\/(minimax\/video-01[\w-]*|luma-dream-machine\/ray-[\w-]+|veo[\d.]+(\/(fast|lite))?|(ltx|cogvideox|magi)[\w-]*)$/;

/** The twin of a video model that starts from an image. fal refuses one that does not exist. */
export function videoModelForImage(model: string): string {
  return TEXT_TO_VIDEO.test(model) ? `${model}/image-to-video` : model.replace('/text-to-video', '/image-to-video');
}
