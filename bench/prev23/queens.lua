-- Counts the ways to place 11 queens, twice.

local function queens(size)
  local column, rising, falling, solutions = {}, {}, {}, 0
  for i = 1, 2 * size do column[i], rising[i], falling[i] = false, false, false end
  local function place(row)
    if row > size then
      solutions = solutions + 1
    else
      for c = 1, size do
        if not column[c] and not rising[row + c] and not falling[row - c + size] then
          column[c] = true; rising[row + c] = true; falling[row - c + size] = true
          place(row + 1)
          column[c] = false; rising[row + c] = false; falling[row - c + size] = false
        end
      end
    end
  end
  place(1)
  return solutions
end

return tostring(queens(11) + queens(11))
