-- The algorithms that a caller can force. Each rule lists its own.
local factor = require("kernels.dft.factor")

---@class Algorithm
---@field name string
---@field needs string the lengths that it takes, in words
---@field takes fun(n: integer): boolean

local algorithms = {}

local NAMES, BY_NAME, RULE_OF = {}, {}, {}
for _, module in ipairs(require("kernels.dft_rules")) do
  local rule = require(module) ---@type DftRule
  for _, algorithm in ipairs(rule.algorithms or {}) do
    NAMES[#NAMES + 1] = algorithm.name
    BY_NAME[algorithm.name], RULE_OF[algorithm.name] = algorithm, rule
  end
end

---@param name string
---@return DftRule
function algorithms.rule(name)
  return RULE_OF[name]
end

--- Why the algorithm cannot do this length, if it cannot.
---@param name string
---@param n integer
---@return string?
function algorithms.refusal(name, n)
  local algorithm = BY_NAME[name]
  if not algorithm then
    table.sort(NAMES)
    local choices = table.concat(NAMES, ", ")
    return ("there is no algorithm '%s'; the choices are %s"):format(name:sub(1, 40), choices)
  end
  if not algorithm.takes(n) then
    return ("%s needs %s; %s"):format(name, algorithm.needs, factor.spelled(n))
  end
  return nil
end

return algorithms
