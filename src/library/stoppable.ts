/**
 * A generator's `return` queues behind a pending `next`, which in a quiet space may never settle. Here it
 * first aborts the generator's signal, as do the given signals, and as does the generator's own end.
 */
export function stoppable<T>(
  signals: readonly (AbortSignal | undefined)[],
  generate: (signal: AbortSignal) => AsyncGenerator<T, void>,
): AsyncGenerator<T, void> {
  const controller = new AbortController();
  const stop = (): void => {
    controller.abort();
  };
  async function* run(): AsyncGenerator<T, void> {
    if (signals.some((signal) => signal?.aborted)) return;
    for (const signal of signals) signal?.addEventListener('abort', stop);
    try {
      for await (const item of generate(controller.signal)) {
        if (controller.signal.aborted) return;
        yield item;
      }
    } finally {
      stop();
      for (const signal of signals) signal?.removeEventListener('abort', stop);
    }
  }
  const generator = run();
  const finish = generator.return.bind(generator);
  generator.return = (value) => {
    stop();
    return finish(value);
  };
  return generator;
}
