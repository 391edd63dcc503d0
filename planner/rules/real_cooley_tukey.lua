-- Cooley-Tukey on a*b reals: b real DFTs of a points, then a/2 complex DFTs of b points and one real
-- one. No pass is spent on untangling.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local middle = require("middle")
local model = require("model")

local REAL = { real = true }
local REAL_CODELET = { real = true, algorithm = "codelet" }
local NOT_APART = { apart = false }

---@type Rule
return {
  name = "real-cooley-tukey",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, dft.derived(problem.setting, NOT_APART)
    local divisors = factor.divisors(n)
    for i = 2, setting.packed and 0 or #divisors - 1 do
      local a, b = divisors[i], n // divisors[i]
      local direct = a <= 2 * model.LARGEST_CODELET and factor.largest_prime(a) < 32
      if a > 2 and (direct or setting.free and a >= b / 4 and a <= 16 * b) and (not setting.free or a >= setting.lanes) then
        for _, way in ipairs(middle.ways(setting, n * host.scalar_bytes)) do
          local first_row = setting.free and b / 2 * model.GATHER or 0
          offer(
            middle.cost(setting, way, a // 2, b, direct) + middle.twiddles(setting, way, a // 2 + 1, b) + first_row,
            way.options,
            dft.derived(way.plain, direct and REAL_CODELET or REAL)[a], dft.vectors_for(setting, b),
            way.plain[b], dft.vectors_for(setting, a // 2),
            setting[b], 1
          )
        end
      end
    end
  end,
}
