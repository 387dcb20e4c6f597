import { openTestCluster, type TestCluster } from './test-cluster';

declare global {
  var testCluster: TestCluster | undefined;
}

export default async function globalSetup(): Promise<void> {
  const cluster = await openTestCluster();
  // Teardown shares this global scope; test files share only the environment.
  globalThis.testCluster = cluster;
  process.env.ANNALS_TEST_CLUSTER = JSON.stringify(cluster);

  // An interrupted Jest runs no teardown, and PostgreSQL does not get the terminal's signals.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const stopThenDie = () => {
      void cluster.stop().finally(() => {
        process.off(signal, stopThenDie);
        process.kill(process.pid, signal);
      });
    };
    process.on(signal, stopThenDie);
  }
}
