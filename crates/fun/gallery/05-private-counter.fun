--- title: A private counter
--- topic: Scoping
--- lesson: Each counter has a cell that nothing else can reach. Open Steps to see the two cells; flip scoping to dynamic and both are lost.
--- claim: run => value [1, 2, 1]
--- claim: run scoping=dynamic => error name

let counter = proc()
  let ticks = 0 in proc() { set ticks = ticks + 1 ; ticks }
in
let a = counter(), b = counter() in
list(a(), a(), b())
