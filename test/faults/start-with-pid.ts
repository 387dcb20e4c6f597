// The start program, which also prints its process id so that a test can freeze it.
import '../../src/cli/start';

console.log(`pid ${process.pid}`);
