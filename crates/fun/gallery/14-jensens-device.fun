--- title: Jensen's device
--- topic: Parameter passing
--- lesson: Flip passing to name: `term` is evaluated anew in each round, with the current `i`, so `sum` adds up the squares. By need the first value sticks.
--- claim: run => value 0
--- claim: run passing=name => value 30
--- claim: run passing=need => value 4

let i = 0 in
let sum = proc(term)
  let total = 0 in {
    for(set i = 1 ; i <= 4 ; set i = i + 1)
      set total = total + term ;
    total
  }
in sum(i * i)
