--- title: How often is the argument evaluated?
--- topic: Parameter passing
--- lesson: `rolls` counts evaluations of the arguments. By value each runs once; flip to name and `used` runs at every use; by need it runs once and `unused` never.
--- claim: run => value 2
--- claim: run passing=name => value 3
--- claim: run passing=need => value 1

let rolls = 0 in
let roll = proc() { set rolls = rolls + 1 ; 4 },
    cube = proc(used, unused) used * used * used
in { cube(roll(), roll()) ; rolls }
