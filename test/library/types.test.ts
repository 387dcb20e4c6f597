import path from 'node:path';
import ts from 'typescript';

test('Input, Patch, Where and Order accept right use and reject wrong use', () => {
  const root = path.join(__dirname, '../..');
  const fixture = path.join(__dirname, 'types.fixture.ts');
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), (file) => ts.sys.readFile(file));
  const program = ts.createProgram([fixture], ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const source = program.getSourceFile(fixture)!;
  const problems = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(
    ({ start = 0, messageText }) =>
      `line ${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
  expect(problems).toEqual([]);
});
