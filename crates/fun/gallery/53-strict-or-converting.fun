--- title: Strict or converting
--- topic: Units
--- lesson: Both are lengths, but their units differ. Switch unit checking to convert: the run now converts exactly, while inference stays strict and only warns.
--- claim: run => error unit
--- claim: run units=convert => value 2250 meter
--- claim: infer units=convert => error unit

let road = 2 : kilometer, path = 250 : meter in
road + path
