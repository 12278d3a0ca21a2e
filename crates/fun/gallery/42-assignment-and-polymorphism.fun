--- title: Why a name that can change keeps one type
--- topic: Types
--- lesson: By value, `same` stays the identity and fits any type. Flip passing to reference: `spoil` can now replace it, so inference refuses, and the run shows why.
--- claim: infer => type bool
--- claim: run => value true
--- claim: infer passing=reference => error type
--- claim: run passing=reference => error type

let same = proc(x) x,
    spoil = proc(f) set f = proc(n) n + 1
in { spoil(same) ; same(true) }
