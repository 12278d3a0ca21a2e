// Programs that must meet a limit, or come as near to one as they can, in every language.

/**
 * @param {number} count
 * @param {(index: number) => string} part Its index counts from 1.
 */
const many = (count, part) => Array.from({ length: count }, (_, index) => part(index + 1)).join(" ");

/** @typedef {Record<string, Record<string, string>>} Programs By language, then by name. */

/** @type {Programs} Each ends in a limit under the default options. */
export const ENDLESS = {
  fun: {
    "self-application": "(proc(x) x(x)) (proc(x) x(x))",
    recursion: "letrec f = proc(n) 1 + f(n + 1) in f(0)",
    "growing list": "letrec f = proc(l) f(cons(l, cons(l, cons(l, l)))) in f(emptylist)",
    "doubling list": `let l = list(1), same = proc(x) x in {${"set l = list(l, l) ; ".repeat(200)} same(l)}`,
    "growing closures": "letrec f = proc(g) f(proc() g()) in f(proc() 0)",
    "growing arguments": "letrec f = proc(a, b) f(b, list(a, b)) in f(0, 1)",
    "long loop body": `let x = 1 in while true {${"set x = x * 3 / 3 ; ".repeat(200)} x}`,
    "doubling thunks": "let id = proc(x) x in letrec f = proc(x) if x < 0 then 0 else f(x - x) in f(id(1))",
    "growing number": "letrec f = proc(x) f(x + x) in f(1)",
    squaring: "letrec f = proc(x) if x > 0 then f(x * x) else 0 in f(2)",
    units: "letrec f = proc(x) f(x + 1 : meter) in f(0 : meter)",
    exceptions: "while true try throw 1 catch proc(e) e",
    threads: "let x = 0, f = proc(x) x in {spawn while true set x = f(1 - x) ; while true x}",
    "endless spawn": "letrec f = proc(n) {spawn f(n) ; f(n)} in f(0)",
  },
  oo: {
    recursion: "class a extends object method m(n) 1 + send self m(n) main send new a() m(0)",
    "growing objects": `class a extends object field next method initialize(o) set next = o
      main let o = 0 in while true set o = new a(o)`,
  },
  imp: {
    counting: "x = 0 ; while true x = x + 1 ; x",
    "long loop body": `x = 1 ; while true {${"x = x * 3 / 3 + 1 ; ".repeat(300)} skip} ; x`,
    "growing number": "x = 1 ; while true x = x + x ; x",
    squaring: "x = 2 ; while true x = x * x ; x",
  },
  bc: {
    counting: "var x ; while (1) x++",
    recursion: "define f(n) 1 + f(n + 1) ; f(0)",
    fractions: "var x ; x = 1 / 3 ; while (1) x = x + 1 / 7",
    "growing fraction": "var x, n ; while (1) x = x + 1 / ++n",
    "growing number": "var x ; x = 1 ; while (1) x += x",
    printing: "while (1) print(1)",
  },
  plotkin: {
    counting: "x := 0; while tt do x := x + 1",
    recursion: "let rec f(n : int) : int = 1 + f(n + 1) in f(0)",
    "forking or": "let rec f(n : int) : bool = f(1) or f(2) in f(0)",
    "loop of calls": "x := 0; procedure p(n : int) x := n + 1; while tt or ff do p(x)",
    "growing number": "x := 1; while tt do x := x + x",
    counters: "counters\n1: inc I : 1\ninput 0",
  },
  prev23: {
    "empty loop": "fun main(): void = while true do none;",
    "long loop body": `fun main(): void = let var i: int; in {
      i = 0; while true do {${"i = i * 3 + 1; ".repeat(200)} none} };`,
    dividing: `fun main(): void = let var i: int; in {
      i = 7; while true do {${"i = i + 1000003 / i % 5; ".repeat(50)} none} };`,
    recursion: "fun f(n: int): int = 1 + f(n + 1); fun main(): int = f(0);",
    allocating: "fun main(): void = let var p: ^int; in while true do p = new(int);",
    printing: "fun putChar(c: char): void; fun main(): void = while true do putChar('x');",
  },
};

const BRACKETS = `${"(".repeat(200_000)}1${")".repeat(200_000)}`;
const SUM = `1${"+1".repeat(199_999)}`;

/**
 * @param {(expression: string) => string} program
 * @param {Record<string, string>} others
 */
const huge = (program, others) => ({
  brackets: program(BRACKETS),
  "unclosed brackets": program("(".repeat(200_000)),
  sum: program(SUM),
  "long number": program("9".repeat(290_000)),
  "stray signs": "+ ) ; ".repeat(150_000),
  ...others,
});

/** @type {Programs} Large in themselves, or in their types. */
export const HUGE = {
  fun: huge((expression) => expression, {
    lets: `let x0 = 1 in ${many(5_000, (i) => `let x${i} = x${i - 1} + 1 in`)} x5000`,
    "wide list": `(proc(l) car(l))(list(${many(100_000, (i) => `${i},`)} 0))`,
    "doubling type": `let d = proc(x) proc(f) f(x, x) in ${"d(".repeat(200)}1${")".repeat(200)}`,
    "squaring type": `let f0 = proc(x) proc(k) k(x, x) in
      ${many(200, (i) => `let f${i} = proc(x) f${i - 1}(f${i - 1}(x)) in`)} 0`,
  }),
  oo: huge((expression) => `main ${expression}`, {
    "long inheritance": `class c0 extends object
      ${many(900, (i) => `class c${i} extends c${i - 1} field int f${i} method int m${i}() f${i}`)}
      main send new c900() m1()`,
  }),
  imp: huge((expression) => `x = ${expression} ; x`, {
    branches: `{x >= 0} ${"if x < 5 then x = x + x else x = x + 1 ; ".repeat(200)} skip {x >= 0}`,
    statements: `x = 0 ; ${"x = x + 1 ; ".repeat(80_000)} x`,
  }),
  bc: huge((expression) => `print(${expression})`, {
    statements: `var x ; ${"x += 1 ; ".repeat(100_000)} print(x)`,
  }),
  plotkin: huge((expression) => expression, {
    lets: `let f(n : int) : bool = n = 0 or tt in ${"let x = 1 in ".repeat(5_000)} f(x)`,
    "doubling type": `module m0 = x = 1; ${many(200, (i) => `module m${i} = (module a = x = m${i - 1}.x and y = 1) and x = 1;`)} nil`,
    "wide net": `net\ncase ${many(40, (i) => `a${i}`)}\n${many(40, (i) => `e${i}: a${i} -> b${i}\n`)}`,
    "ambiguous grammar": `grammar\nS -> SS\nS -> a\ninput ${"a".repeat(3_000)}`,
  }),
  prev23: huge((expression) => `fun main(): int = ${expression};`, {
    "doubling type": `typ t0 = int; ${many(200, (i) => `typ t${i} = {a: t${i - 1}, b: t${i - 1}};`)}
      var v: t200; fun main(): int = 0;`,
    functions: `${many(20_000, (i) => `fun f${i}(a: int): int = a + ${i};`)} fun main(): int = f1(0);`,
  }),
};
