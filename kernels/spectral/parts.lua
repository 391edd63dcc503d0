-- The DFTs that spectral kernels are built around.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")
local vectors = require("kernels.dft.vectors")

local parts = {}

--- One DFT under any vectors that suit it.
---@param n integer
---@param kind {real?: boolean, convolves?: boolean, split?: boolean, unforced?: boolean}
---@return Problem
function parts.dft(n, kind)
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
      if suits and (not vectors.may_unroll(setting, 3 * points) or base.algorithm) then
        offer(0, "", vectors.over(setting, setting[n]), 1)
      end
    end
  end)
end

--- A kernel whose DFTs have this length: the rule, or why the forced algorithm cannot do it.
---@param name string
---@param n integer
---@param expand fun(problem: Problem, offer: Offer)
---@return Problem?
---@return string? refusal
function parts.kernel(name, n, expand)
  local refusal = dft.refusal(n)
  return not refusal and search.single_rule(name, n, expand) or nil, refusal
end

--- The cycles of so many operations on each of `count` scalars.
---@param count number
---@param operations number
---@return number
function parts.pass(count, operations)
  return model.PASS + math.ceil(count / host.widest) * operations / 2
end

--- The next power of two from `least`, and the two shortest other quick lengths before it.
---@param least integer
---@return integer[]
function parts.padded_lengths(least)
  local lengths = {}
  for i, length in ipairs({ 1, 3, 5, 7, 9, 15, 25 }) do
    while length < least do
      length = 2 * length
    end
    lengths[#lengths + 1] = (i == 1 or length < lengths[1]) and length or nil
  end
  local power = table.remove(lengths, 1)
  table.sort(lengths)
  return { power, lengths[1], lengths[2] }
end

return parts
