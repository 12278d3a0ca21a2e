--- title: Free names
--- topic: Types
--- lesson: Nothing around the text of `price` declares `tax`, so it is free and the program has no type. Flip scoping to dynamic: the caller supplies it.
--- claim: free-names => value [tax]
--- claim: infer => error name
--- claim: run => error name
--- claim: run scoping=dynamic => value 120

let price = proc(net) net + tax in
let tax = 20 in
price(100)
