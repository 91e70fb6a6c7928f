function decodeSegment(segment: string): string {
  try {
    // An escaped slash stays escaped, so that splitting the path gives the segments that were sent.
    return decodeURIComponent(segment).replaceAll('/', '%2F');
  } catch {
    return segment;
  }
}

/** `trigger.path`, from what followed a webhook's address. It is "/" for the address itself. */
export const pathForRun = (sent: string) => sent.split('/').map(decodeSegment).join('/') || '/';
