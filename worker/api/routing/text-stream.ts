/** A body that is written only as fast as it is read. When the reader leaves, the generator is ended. */
export function streamOf(texts: AsyncGenerator<string>, onCancel?: () => void): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await texts.next();
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
    async cancel() {
      onCancel?.();
      await texts.return(undefined);
    },
  });
}
