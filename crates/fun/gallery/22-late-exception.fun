--- title: An exception that comes late
--- topic: Recursion and control
--- lesson: By value the division fails inside the inner `try`. Flip passing to need: it is put off until `x` is used, when only the outer handler is left.
--- claim: run => value 1
--- claim: run passing=need => value 2

let delay = proc(x) proc() x in
try
  let later = try delay(1 / 0) catch proc(e) proc() 1
  in later()
catch proc(e) 2
