-- The chirp z-transform: one convolution, or a shorter one for each tile of samples and points.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local search = require("planner.search")
local spectral = require("kernels.spectral.spectral")

local SHORTEST_TILED = 256 -- under this, a convolution's passes cost more than its arithmetic
local LONGEST_TILED = 16 -- times the shorter side: past it, the overlap has nothing left to save
local LEAST_TILED = 1.5 -- times the shorter side: under it, most of a convolution is overlap
local LEAST_SIDE = SHORTEST_TILED // 4 -- a shorter one counts as this, to leave several lengths
local PRODUCT_OPERATIONS = 6 -- a complex product with a factor from a table

--- The least equal parts of `count` that need no more tiles than parts of `most` do. Whole vectors
--- are best.
---@param count integer
---@param most integer
---@return integer size
---@return integer tiles
local function divide(count, most)
  local tiles = (count + most - 1) // most
  local size = (count + tiles - 1) // tiles
  local rounded = spectral.vectors_of(size) * host.widest
  return tiles > 1 and rounded <= most and rounded or size, tiles
end

---@param czt Description
---@return Problem?
---@return string? refusal
return function(czt)
  local inputs, outputs = math.min(czt.length, czt.tile), math.min(czt.size, czt.tile)
  local lengths = spectral.padded_lengths(inputs + outputs - 1)
  local shorter, tiled = math.min(inputs, outputs), SHORTEST_TILED
  while tiled < inputs + outputs - 1 and tiled <= LONGEST_TILED * math.max(shorter, LEAST_SIDE) do
    lengths[#lengths + 1] = tiled >= LEAST_TILED * shorter and tiled or nil
    tiled = 2 * tiled
  end
  local refusal = dft.refusal(lengths[1])
  if refusal then
    return nil, refusal
  end
  return search.single_rule("czt", czt.size, function(_, offer)
    for _, padded in ipairs(lengths) do
      local longer = padded + 1 - shorter
      local j, rows = divide(czt.length, math.min(inputs, longer))
      local k, columns = divide(czt.size, math.min(outputs, longer))
      local cost = rows * columns * spectral.pass(j + k * (rows > 1 and 2 or 1), PRODUCT_OPERATIONS)
      local options = ("inputs=%d outputs=%d"):format(j, k)
      offer(cost, options, spectral.dft(padded, { convolves = true }), rows * columns)
    end
  end)
end
