-- The algorithms that a caller can force.
local factor = require("kernels.dft.factor")

local algorithms = {}

---@class Algorithm
---@field rule string its module under rules/
---@field needs string
---@field takes fun(n: integer): boolean

---@type table<string, Algorithm>
local BY_NAME, NAMES = {}, {}

---@param name string
---@param rule string
---@param needs string
---@param takes fun(n: integer): boolean
local function define(name, rule, needs, takes)
  NAMES[#NAMES + 1], BY_NAME[name] = name, { rule = rule, needs = needs, takes = takes }
end

---@param divisor integer
---@return fun(n: integer): boolean
local function multiple_of(divisor)
  return function(n)
    return n % divisor == 0
  end
end

define("radix2", "cooley_tukey", "an even length", multiple_of(2))
define("radix4", "cooley_tukey", "a multiple of 4", multiple_of(4))
define("split-radix", "split_radix", "a multiple of 4", multiple_of(4))
define("cooley-tukey", "cooley_tukey", "a composite length", function(n)
  return #factor.primes(n) > 1
end)
define("pfa", "pfa", "a length with two different prime factors", function(n)
  return n > 1 and factor.power_in(n, factor.largest_prime(n)) < n
end)
define("rader", "rader", "a prime length", factor.is_prime)
define("chirp-z", "chirp_z", "any length", multiple_of(1))
define("codelet", "codelet", "a length of at most 1024", function(n)
  return n <= 1024
end)
for _, name in ipairs({ "winograd", "winograd-nested" }) do
  define(name, "winograd", "a length to 1008 that divides 5040", function(n)
    return n <= 1008 and 5040 % n == 0
  end)
end

---@param name string
---@return string
function algorithms.rule(name)
  return BY_NAME[name].rule
end

--- Why the algorithm cannot do this length, if it cannot.
---@param name string
---@param n integer
---@return string?
function algorithms.refusal(name, n)
  local algorithm = BY_NAME[name]
  if not algorithm then
    local choices = table.concat(NAMES, ", ")
    return ("there is no algorithm '%s'; the choices are %s"):format(name:sub(1, 40), choices)
  end
  if not algorithm.takes(n) then
    return ("%s needs %s; %s"):format(name, algorithm.needs, factor.spelled(n))
  end
  return nil
end

return algorithms
