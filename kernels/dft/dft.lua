-- One-dimensional DFTs as problems for the search.
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")

--- Everything about a DFT but its length. Equal settings are the same table.
---@class Setting
---@field width integer scalars in a vector
---@field packed boolean
---@field free boolean the lanes are free; otherwise each holds a transform
---@field wide integer vectors that each pass takes together
---@field unrolled boolean
---@field real boolean
---@field convolves boolean
---@field apart boolean the output is contiguous, and not the input
---@field frugal boolean the first step must work in place, to need no scratch
---@field algorithm string|false the rule that is forced
---@field lanes integer elements in a vector
---@field vectors integer vectors for one element of each lane
---@field element_bytes integer of those vectors
---@field rules Rule[]
---@field [integer] Dft by length

---@class Dft: Problem
---@field setting Setting

local dft = {}

local FIELDS = {
  "width", "packed", "free", "wide", "unrolled", "real", "convolves", "apart", "frugal",
  "algorithm",
}
local COMPLEX_RULES = { "codelet", "cooley_tukey", "pfa", "rader", "chirp_z", "matrix" }
local REAL_RULES = {
  "codelet", "real_cooley_tukey", "real_half", "real_chirp_z", "real_as_complex",
}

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
  local names = setting.real and REAL_RULES or COMPLEX_RULES
  if setting.algorithm == "codelet" then
    names = { "codelet" }
  elseif setting.algorithm then
    names = { setting.real and "real_as_complex" or require("kernels.dft.algorithms").rule(setting.algorithm) }
  end
  local rules = {}
  for i, name in ipairs(names) do
    rules[i] = require("kernels.dft." .. name)
  end
  return rules
end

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

--- The setting that differs from `base` in the given fields.
---@param base table
---@param changes table<string, any>
---@return Setting
function dft.setting(base, changes)
  local setting, key = {}, {}
  for i, field in ipairs(FIELDS) do
    local value = changes[field]
    setting[field] = value or value == nil and base[field] or false
    key[i] = setting[field] == true and "y" or setting[field] or "n"
  end
  local text = table.concat(key, " ")
  if not settings[text] then
    setting.wide = setting.wide or 1
    setting.vectors = setting.packed and 1 or 2
    setting.lanes = setting.width * setting.vectors // 2
    setting.element_bytes = setting.vectors * setting.width * host.scalar_bytes
    settings[text] = setmetatable(setting, BY_LENGTH)
  end
  return settings[text]
end

--- Like dft.setting, but remembered under the table of changes, which rules keep as constants.
---@param base Setting
---@param changes table<string, any>
---@return Setting
function dft.derived(base, changes)
  base[changes] = base[changes] or dft.setting(base, changes)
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
  local vectors = problem.size * (setting.real and 1 or setting.vectors)
  return not setting.free
    and not setting.algorithm
    and problem.size <= model.LARGEST_CODELET
    and (setting.unrolled or vectors <= host.registers * (thorough and 1 or 1.5))
    and factor.largest_prime(problem.size) <= 13
end

-- The sub-problems that most rules need.
dft.CODELET = { algorithm = "codelet" }
dft.PLAIN = { real = false, convolves = false, apart = false, frugal = false, algorithm = false }
dft.CONVOLUTION = { real = false, convolves = true, apart = false, algorithm = false }

--- Vectors needed for `count` elements: one each, unless they can go across free lanes.
---@param setting Setting
---@param count integer
---@return integer
function dft.vectors_for(setting, count)
  return setting.free and (count + setting.lanes - 1) // setting.lanes or count
end

return dft
