// A PREV'23 program as long as the longest that students write: about 1,300 lines, with tabs and comments.

const TABLES = 20;

const table = (/** @type {number} */ n) => `# Tabela ${n}: razpršena tabela, ki šteje ključe.
typ entry${n} = {key: int, count: int, next: ^entry${n}},
    table${n} = {buckets: [${17 + 2 * n}]^entry${n}, size: int, name: ^char};

var counts${n}: table${n};

fun bucket${n}(key: int): ^^entry${n} =
\t^counts${n}.buckets[(key * 31 + ${n}) % ${17 + 2 * n}];

fun find${n}(key: int): ^entry${n} =
\tlet
\t\tvar current: ^entry${n}, found: ^entry${n};
\tin {
\t\tcurrent = bucket${n}(key)^;
\t\tfound = (nil : ^entry${n});
\t\twhile current != (nil : ^entry${n}) & found == (nil : ^entry${n}) do {
\t\t\tif current^.key == key then
\t\t\t\tfound = current;
\t\t\tcurrent = current^.next
\t\t};
\t\tfound
\t};

fun add${n}(key: int): void =
\tlet
\t\tvar entry: ^entry${n};
\tin {
\t\tentry = find${n}(key);
\t\tif entry == (nil : ^entry${n}) then {
\t\t\tentry = new(entry${n});
\t\t\tentry^.key = key;
\t\t\tentry^.count = 0;
\t\t\tentry^.next = bucket${n}(key)^;
\t\t\tbucket${n}(key)^ = entry;
\t\t\tcounts${n}.size = counts${n}.size + 1
\t\t};
\t\tentry^.count = entry^.count + 1
\t};

# Fills the table, frees it again, and gives the highest count.
fun exercise${n}(rounds: int): int =
\tlet
\t\tvar i: int, highest: int;
\t\tfun drain(entry: ^entry${n}): void =
\t\t\tif entry != (nil : ^entry${n}) then {
\t\t\t\tif entry^.count > highest then highest = entry^.count;
\t\t\t\tdrain(entry^.next);
\t\t\t\tdel(entry)
\t\t\t};
\tin {
\t\tcounts${n}.name = "table ${n}: ";
\t\ti = 0;
\t\thighest = 0;
\t\twhile i < rounds do {
\t\t\tadd${n}(i * i % ${40 + n});
\t\t\ti = i + 1
\t\t};
\t\ti = 0;
\t\twhile i < ${17 + 2 * n} do { drain(counts${n}.buckets[i]); i = i + 1 };
\t\tputString(counts${n}.name); putInt(counts${n}.size); putChar((10 : char));
\t\thighest
\t};

`;

export default function largeProgram() {
  const numbers = Array.from({ length: TABLES }, (_, index) => index + 1);
  const library = "fun putChar(c: char): void, putInt(n: int): void, putString(s: ^char): void;\n\n";
  const calls = numbers.map((n) => `exercise${n}(100)`).join(" +\n\t");
  return `${library}${numbers.map(table).join("")}fun main(): int =\n\t${calls};\n`;
}
