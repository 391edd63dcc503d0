-- One-dimensional DFTs as problems for the search.
local cost = require("kernels.dft.cost")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host

--- Everything about a DFT but its length. Equal settings are the same table.
---@class Setting
---@field width integer scalars in a vector
---@field packed boolean
---@field free boolean the lanes are free; otherwise each holds a transform
---@field wide integer vectors that each pass takes together
---@field unrolled boolean
---@field real boolean
---@field convolves boolean
---@field out_of_place boolean the output is contiguous, and not the input
---@field in_place boolean the first step must work in place, to need no scratch
---@field algorithm string|false the rule that is forced
---@field lanes integer elements in a vector
---@field vectors integer vectors for one element of each lane
---@field element_bytes integer of those vectors
---@field rules Rule[]
---@field [integer] Dft by length

---@class Dft: Problem
---@field setting Setting

---@class DftRule: Rule
---@field complex? boolean it does complex DFTs
---@field real? boolean it does real ones
---@field algorithms? Algorithm[] the names by which a caller forces it
---@field passes_on? boolean it hands a forced algorithm on to a complex DFT

local dft = {}

local FIELDS = {
  "width", "packed", "free", "wide", "unrolled", "real", "convolves", "out_of_place", "in_place",
  "algorithm",
}

-- A codelet whose data is this many times the registers still beats two passes.
local TOLERABLE_SPILLS = 1.5

--- Why the forced algorithm cannot do this length, if it cannot.
---@param n integer
---@return string?
function dft.refusal(n)
  return host.algorithm and require("kernels.dft.algorithms").refusal(host.algorithm, n)
end

--- The algorithm to force at the top of a plan. A single butterfly of the radix is a codelet.
---@param n integer
---@return string?
function dft.forced(n)
  return host.algorithm == "radix" .. n and "codelet" or host.algorithm
end

---@param setting Setting
---@return Rule[]
local function rules_for(setting)
  local forced = setting.algorithm and require("kernels.dft.algorithms").rule(setting.algorithm)
  if forced and (not setting.real or setting.algorithm == "codelet") then
    return { forced }
  end
  local rules = {}
  for _, module in ipairs(require("kernels.dft_rules")) do
    local rule = require(module) ---@type DftRule
    if rule[setting.real and "real" or "complex"] and (not forced or rule.passes_on) then
      rules[#rules + 1] = rule
    end
  end
  return rules
end

--- A tree with a level for each of FIELDS, whose branches are their values.
local settings = {}

--- Indexing a setting by a length gives its DFT.
local BY_LENGTH = {
  ---@param setting Setting
  ---@param n any
  ---@return Dft?
  __index = function(setting, n)
    if math.type(n) == "integer" then
      setting.rules = setting.rules or rules_for(setting)
      setting[n] = { size = n, setting = setting, rules = setting.rules }
    end
    return rawget(setting, n)
  end,
}

---@param base table
---@param changes table<string, any>
---@param field string
---@return any
local function field_of(base, changes, field)
  local value = changes[field]
  return value or value == nil and base[field] or false
end

--- The setting that differs from `base` in the given fields.
---@param base table
---@param changes table<string, any>
---@return Setting
function dft.setting(base, changes)
  local setting = settings
  for i = 1, #FIELDS do
    local value = field_of(base, changes, FIELDS[i])
    setting[value] = setting[value] or {}
    setting = setting[value]
  end
  if not getmetatable(setting) then
    for _, field in ipairs(FIELDS) do
      setting[field] = field_of(base, changes, field)
    end
    setting.wide = setting.wide or 1
    setting.vectors = setting.packed and 1 or 2
    setting.lanes = setting.width * setting.vectors // 2
    setting.element_bytes = setting.vectors * setting.width * host.scalar_bytes
    setmetatable(setting, BY_LENGTH)
  end
  return setting
end

--- Like dft.setting, but remembered under the table of changes, which rules keep as constants.
---@param base Setting
---@param changes table<string, any>
---@return Setting
function dft.derived(base, changes)
  if not base[changes] then
    base[changes] = dft.setting(base, changes)
  end
  return base[changes]
end

-- How many times more splits a thorough search looks at.
dft.BREADTH = host.effort == "patient" and 5 or 2

--- Whether no other rule can beat a codelet that each lane runs on a transform of its own.
---@param problem Dft
---@param thorough boolean
---@return boolean
function dft.is_surely_codelet(problem, thorough)
  local setting = problem.setting
  if setting.free or setting.algorithm or problem.size > cost.LARGEST_CODELET then
    return false
  end
  local vectors = problem.size * (setting.real and 1 or setting.vectors)
  return (setting.unrolled or vectors <= host.registers * (thorough and 1 or TOLERABLE_SPILLS))
    and factor.largest_prime(problem.size) <= cost.QUICK_PRIME
end

-- The sub-problems that most rules need.
dft.CODELET = { algorithm = "codelet" }
dft.PLAIN = {
  real = false, convolves = false, out_of_place = false, in_place = false, algorithm = false,
}
dft.CONVOLUTION = { real = false, convolves = true, out_of_place = false, algorithm = false }

--- Vectors needed for `count` elements: one each, unless they can go across free lanes.
---@param setting Setting
---@param count integer
---@return integer
function dft.vectors_for(setting, count)
  return setting.free and (count + setting.lanes - 1) // setting.lanes or count
end

return dft
