-- Cooley-Tukey: a DFT of a*b points is b DFTs of a points, twiddle factors, and a DFTs of b points.
-- With a codelet first it decimates in frequency, and with a codelet last, in time.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local middle = require("middle")
local model = require("model")

local RADICES = { radix2 = 2, radix4 = 4 }
local ONLY_CODELET = { algorithm = "codelet" }

--- Where each lane has a transform, one factor is a codelet or a prime: any other split is a
--- chain of those. Across free lanes, both factors should fill the vectors.
---@param setting Setting
---@param a integer
---@param b integer
---@return boolean
local function is_promising(setting, a, b)
  local least = math.min(a, b)
  if setting.free then
    return 2 * least >= setting.lanes and (a <= model.LARGEST_CODELET or 64 * least >= a or factor.is_prime(a))
  end
  return (least <= model.LARGEST_CODELET or factor.is_prime(least))
    and (least > 2 or a * b <= 4 * model.LARGEST_CODELET or (a * b) % 4 ~= 0)
end

---@type Rule
return {
  name = "cooley-tukey",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    local radix, divisors = RADICES[setting.algorithm], factor.divisors(n)
    local ways = middle.ways(setting, 2 * n * host.scalar_bytes)
    for i = 2, #divisors - 1 do
      local a, b = divisors[i], n // divisors[i]
      if a == radix or not radix and (setting.algorithm or is_promising(setting, a, b)) then
        local in_time = not setting.free and a > b
        local direct = a <= model.LARGEST_CODELET
        for _, way in ipairs(ways) do
          local columns, rows = way.plain, way.rows
          if radix then
            rows = dft.setting(rows, { algorithm = b == radix and "codelet" or b % radix == 0 and setting.algorithm })
          elseif direct and setting.free and not setting.unrolled and factor.largest_prime(a) < 32 then
            columns = dft.derived(columns, ONLY_CODELET)
          end
          if not way.through_output or a % setting.lanes == 0 then
            offer(
              middle.cost(setting, way, a, b, direct) + middle.twiddles(setting, way, a, b),
              in_time and "in=time" or way.options,
              columns[a], dft.vectors_for(setting, b) * (setting.convolves and 2 or 1),
              rows[b], dft.vectors_for(setting, a)
            )
          end
        end
      end
    end
  end,
}
