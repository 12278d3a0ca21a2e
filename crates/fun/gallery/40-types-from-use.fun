--- title: Types from use
--- topic: Types
--- lesson: No type is written, yet each use of a name says something about it. Step through the equations, then change `f(f(x))` to `f(x)`.
--- view: types
--- claim: infer => type (('a) -> 'a, 'a) -> 'a

proc(f, x) f(f(x))
