--- title: A procedure for any unit
--- topic: Units
--- lesson: `square` works for every unit `'u` and gives `'u^2`. Switch inference to course: its first use fixes the unit, and the second clashes.
--- view: types
--- claim: infer => type int<meter^2 second^-2>
--- claim: infer inference=course => error unit

let square = proc(x) x * x in
square(6 : meter) / square(2 : second)
