--- title: One name, two types
--- topic: Types
--- lesson: Each use of `first` gets its own copy of the type. Switch inference to course: every name has one type, and the second use clashes.
--- view: types
--- claim: infer => type int
--- claim: infer inference=course => error type
--- claim: run => value 1

let first = proc(a, b) a in
if first(true, 0) then first(1, false) else 2
