--- title: No type contains itself
--- topic: Types
--- lesson: This runs, but `self` would need a type that is its own parameter's type. Step to the clash, then rewrite it with `letrec`.
--- view: types
--- claim: run => value 10
--- claim: infer => error type

let sum = proc(self, n) if zero?(n) then 0 else n + self(self, n - 1)
in sum(sum, 4)
