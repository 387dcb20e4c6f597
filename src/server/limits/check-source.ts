import { GraphQLError, Lexer, Source, TokenKind, type Token } from 'graphql';
import { limitExceeded, type Limits } from '../../model/limits';
import { selectionLevels, selectionTooDeep, valueLevels, valueTooDeep } from './nesting';

/** Run it before parsing. It bounds the tokens and the nesting of a document's text. */
export function checkSource(limits: Limits, source: string): void {
  let [tokens, selections, values] = [0, 0, 0];
  let inArguments = false;
  let name = '';
  for (const { kind, value } of tokensOf(source)) {
    if (++tokens > limits.tokens) throw limitExceeded(limits, 'tokens', 'Pass large values as variables.');
    if (kind === TokenKind.NAME && values === 0) name = value;
    else if (kind === TokenKind.PAREN_L) inArguments = true;
    else if (kind === TokenKind.PAREN_R) inArguments = false;
    else if (kind === TokenKind.BRACE_L && !inArguments) selections++;
    else if (kind === TokenKind.BRACE_R && !inArguments) selections--;
    else if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) values++;
    else if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) values--;
    if (selections > selectionLevels(limits)) throw selectionTooDeep(limits);
    if (values > valueLevels(limits)) throw valueTooDeep(limits, name);
  }
}

/** Ends at a syntax error, which the parser will meet too, and report. */
function* tokensOf(source: string): Generator<Token> {
  const lexer = new Lexer(new Source(source));
  try {
    while (lexer.advance().kind !== TokenKind.EOF) yield lexer.token;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
  }
}
