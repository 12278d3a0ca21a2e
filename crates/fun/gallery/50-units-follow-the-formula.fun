--- title: Units follow the formula
--- topic: Units
--- lesson: Only the measurements have units written; the rest are inferred. Change `speed * speed` to `speed` and see the unit of `energy` change.
--- claim: infer => type int<kilogram meter^2 second^-2>
--- claim: run => value 4000 kilogram meter^2 second^-2

let* mass = 80 : kilogram,
     speed = 100 : meter / 10 : second,
     energy = mass * speed * speed / 2
in energy
