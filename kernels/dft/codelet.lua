-- A whole transform as straight-line code.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local weights = require("kernels.dft.weights")

local IDLE_LANES = 1.05 -- a handicap on wide vectors with one lane in use: narrow ones do as well
local LONGEST_WINOGRAD = 1008 -- of the lengths that its modules make, the longest a codelet holds

--- Winograd's modules trade multiplications for additions. That gains nothing where both take a
--- cycle, so they are used only when asked for.
---@param name string
---@return Algorithm
local function winograd(name)
  return {
    name = name,
    needs = ("a length to %d that divides %d"):format(LONGEST_WINOGRAD, host.winograd_lengths),
    takes = function(n)
      return n <= LONGEST_WINOGRAD and host.winograd_lengths % n == 0
    end,
  }
end

---@type DftRule
return {
  name = "codelet",
  complex = true,
  real = true,
  algorithms = {
    {
      name = "codelet",
      needs = "a length of at most " .. host.max_codelet,
      takes = function(n)
        return n <= host.max_codelet
      end,
    },
    winograd("winograd"),
    winograd("winograd-nested"),
  },

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if setting.algorithm and setting.algorithm ~= "codelet" then
      if n * (setting.free and host.narrowest or setting.width) <= host.max_codelet_scalars then
        offer(cost.codelet(setting, n, 1), "by=" .. setting.algorithm)
      end
    elseif n <= cost.longest_codelet(setting, thorough) or setting.algorithm then
      local halved = setting.real and not setting.packed
      local real_share = n % 2 == 0 and weights.real_share or weights.odd_real_share
      local share = setting.convolves and 2 or halved and real_share or 1
      local product = setting.convolves and n * cost.product(setting) or 0
      local single = setting.free and n * setting.vectors / 2 or 0 -- loads of one number each
      local idle = dft.vectors_for(setting, n) < n and IDLE_LANES or 1
      offer(idle * cost.codelet(setting, n, share) + product + single, "")
    end
  end,
}
