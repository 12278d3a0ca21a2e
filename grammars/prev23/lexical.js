// The tokens of PREV'23, shared by the grammar of programs and that of bare token sequences.

export const ATOMIC_TYPES = ["void", "char", "int", "bool"];
export const CONSTANTS = ["none", "true", "false", "nil"];
export const WORDS = [
  ...ATOMIC_TYPES,
  ...CONSTANTS,
  ...["del", "do", "else", "fun", "if", "in", "let", "new", "then", "typ", "var", "while"],
];
export const SYMBOLS = "( ) { } [ ] . , : ; & | ! == != < > <= >= * / % + - ^ =".split(" ");

export const extras = ($) => [/[ \t\r\n]/, $.comment];

export const tokens = {
  identifier: () => /[A-Za-z_][A-Za-z0-9_]*/,
  // Leading zeros are refused later, with a message of their own.
  integer: () => /[0-9]+/,
  character: () => /'([ -&(-~]|\\'|\\\\)'/,
  // A quote after a backslash never ends the string.
  string: () => /"([ !#-\x5b\x5d-~]|\\+[ -\x5b\x5d-~])*"/,
  comment: () => /#[^\r\n]*/,
};
