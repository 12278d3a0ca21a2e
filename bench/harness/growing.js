// For each language, a program with any number of parts and one that runs any number of rounds.
// Every job of the language accepts them.

/**
 * @param {number} count
 * @param {(index: number) => string} part Its index counts from 1.
 */
const lines = (count, part) => Array.from({ length: count }, (_, index) => part(index + 1)).join("\n");

/** @type {Record<string, { sized: (parts: number) => string, running: (rounds: number) => string }>} */
export const GROWING = {
  fun: {
    sized: (parts) => `let integer x0 = 0 in
      ${lines(parts, (i) => `let integer x${i} = (proc(integer a) if a < ${i} then a + 1 else a)(x${i - 1}) in`)}
      x${parts}`,
    running: (rounds) => `letrec sum = proc(n, total) if n == 0 then total else sum(n - 1, total + n)
      in sum(${rounds}, 0)`,
  },
  oo: {
    sized: (parts) => `${lines(parts, (i) => `class c${i} extends object method int get(int a) a + ${i}`)}
      main let c${parts} o = new c${parts}() in send o get(1)`,
    running: (rounds) => `class counter extends object
        field total
        method initialize() set total = 0
        method add(n) set total = total + n
      main let c = new counter(), i = 0 in while not (i equals ${rounds}) {send c add(i) ; set i = i + 1}`,
  },
  imp: {
    sized: (parts) => `x0 = 0 ;
      ${lines(parts, (i) => `if x${i - 1} < ${i} then x${i} = x${i - 1} + 1 else x${i} = 0 ;`)}
      x${parts}`,
    running: (rounds) => `i = 0 ; total = 0 ; while i < ${rounds} {total = total + i ; i = i + 1} ; total`,
  },
  bc: {
    sized: (parts) => `var total ;
      ${lines(parts, (i) => `define f${i}(a) { return (a + ${i}) } ; total = f${i}(total) ;`)}
      print(total)`,
    running: (rounds) => `var i, total ; for (i = 0 ; i < ${rounds} ; ++i) { total += i } ; print(total)`,
  },
  plotkin: {
    sized: (parts) => `var total : int = 0 ;
      ${lines(parts, (i) => `(const k : int = ${i} ; total := total + k) ;`)}
      nil`,
    running: (rounds) => `var i : int = 0 ; var total : int = 0 ;
      while i < ${rounds} do (total := total + i ; i := i + 1)`,
  },
  prev23: {
    sized: (parts) => `fun f0(a: int): int = a;
      ${lines(parts, (i) => `fun f${i}(a: int): int = let var b: int; in { b = a + ${i}; f${i - 1}(b) };`)}
      fun main(): int = f${parts}(0);`,
    running: (rounds) => `fun main(): int = let var i: int, total: int; in {
      i = 0; total = 0; while i < ${rounds} do { total = total + i; i = i + 1 }; total };`,
  },
};
