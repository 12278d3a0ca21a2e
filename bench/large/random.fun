--- A procedure that assigns to a variable outside it.
let state = 1, heads = 0 in
let draw = proc() { set state = state * 48271 ; set state = state - state / 2147483647 * 2147483647 ; state }
in { for i := 1 to 4000000 do if even?(draw()) then set heads = heads + 1 else 0 ; heads }
