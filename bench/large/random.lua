local state, heads = 1, 0
local function draw() state = state * 48271; state = state - state // 2147483647 * 2147483647; return state end
for _ = 1, 4000000 do if draw() % 2 == 0 then heads = heads + 1 end end
return tostring(heads)
