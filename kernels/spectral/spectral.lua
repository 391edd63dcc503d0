-- The DFTs that spectral kernels are built around.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")
local vectors = require("kernels.dft.vectors")

local spectral = {}

local OPERATIONS_PER_CYCLE = 2 -- of the model's core
local SURELY_UNROLLED = 3 -- with a third of the data that may be unrolled, loops are not offered
local QUICK_ODD_PARTS = { 1, 3, 5, 7, 9, 15, 25 } -- times a power of two, lengths of small codelets

--- One DFT under any vectors that suit it.
---@param n integer
---@param kind {real?: boolean, convolves?: boolean, split?: boolean, unforced?: boolean}
---@return Problem
function spectral.dft(n, kind)
  local base = { free = true, real = kind.real, convolves = kind.convolves }
  base.algorithm = not kind.unforced and dft.forced(n)
  local points = kind.real and n // 2 + 1 or n
  return search.single_rule("", 0, function(_, offer)
    if base.algorithm and dft.refusal(n) then
      return
    end
    for _, setting in ipairs(vectors.settings(base, math.sqrt(points))) do
      local suits = not (kind.split and setting.packed)
      if suits and vectors.may_unroll(setting, points) then
        local unrolled = dft.setting(setting, { unrolled = true })
        offer(0, "", vectors.over(unrolled, unrolled[n]), 1)
      end
      local tiny = vectors.may_unroll(setting, SURELY_UNROLLED * points)
      if suits and (not tiny or base.algorithm) then
        offer(0, "", vectors.over(setting, setting[n]), 1)
      end
    end
  end)
end

--- A DFT in each lane.
---@param n integer
---@param unrolled boolean
---@return Problem
function spectral.dft_in_lanes(n, unrolled)
  local setting = dft.setting({}, { width = host.widest, unrolled = unrolled })
  return vectors.over(setting, setting[n])
end

--- A kernel whose DFTs have this length: the rule, or why the forced algorithm cannot do it.
---@param name string
---@param n integer
---@param expand fun(problem: Problem, offer: Offer)
---@return Problem?
---@return string? refusal
function spectral.kernel(name, n, expand)
  local refusal = dft.refusal(n)
  return not refusal and search.single_rule(name, n, expand) or nil, refusal
end

--- The vectors that hold so many scalars.
---@param count number
---@return integer
function spectral.vectors_of(count)
  return math.ceil(count / host.widest)
end

--- The cycles of so many operations on each of `count` scalars.
---@param count number
---@param operations number
---@return number
function spectral.pass(count, operations)
  return model.PASS + spectral.vectors_of(count) * operations / OPERATIONS_PER_CYCLE
end

--- The next power of two from `least`, and the two shortest other quick lengths before it.
---@param least integer
---@return integer[]
function spectral.padded_lengths(least)
  local lengths = {}
  for i, length in ipairs(QUICK_ODD_PARTS) do
    while length < least do
      length = 2 * length
    end
    lengths[#lengths + 1] = (i == 1 or length < lengths[1]) and length or nil
  end
  local power = table.remove(lengths, 1)
  table.sort(lengths)
  return { power, lengths[1], lengths[2] }
end

return spectral
