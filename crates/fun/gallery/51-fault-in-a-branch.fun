--- title: A fault in a branch that never runs
--- topic: Units
--- lesson: The run gives an answer, but inference also reads the branch not taken. Change `false` to `true` to meet the fault, then mend it with `pace * delay`.
--- claim: run => value 400 meter
--- claim: infer => error unit

let late = false,
    lap = 400 : meter,
    delay = 5 : second,
    pace = 4 : meter second ^ -1
in if late then lap - delay else lap
