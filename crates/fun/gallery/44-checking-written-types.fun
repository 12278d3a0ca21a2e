--- title: Checking written types
--- topic: Types
--- lesson: Every name carries its type, so checking only compares. Choose Checking in the Types view, then change `bool` to `integer`, or delete a type.
--- view: types
--- claim: check => type bool
--- claim: run => value true

let (integer -> bool) small = proc(integer n) n < 10,
    integer size = 7
in small(size)
