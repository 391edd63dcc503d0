-- Divisors and primes.
local factor = {}

local primes_of, divisors_of = { {} }, { { 1 } }

--- The prime factors of n, with repeats, largest first.
---@param n integer
---@return integer[]
function factor.primes(n)
  if not primes_of[n] then
    local p = 2
    while n % p ~= 0 do
      p = p * p > n and n or p + 1 + p % 2
    end
    local primes = { table.unpack(factor.primes(n // p)) }
    primes[#primes + 1] = p
    primes_of[n] = primes
  end
  return primes_of[n]
end

---@param n integer
---@return boolean
function factor.is_prime(n)
  return #(primes_of[n] or factor.primes(n)) == 1
end

---@param n integer
---@return integer
function factor.largest_prime(n)
  return (primes_of[n] or factor.primes(n))[1] or 1
end

--- The highest power of a prime that divides n.
---@param n integer
---@param prime integer
---@return integer
function factor.power_in(n, prime)
  return n % prime == 0 and prime * factor.power_in(n // prime, prime) or 1
end

--- All divisors of n, ascending.
---@param n integer
---@return integer[]
function factor.divisors(n)
  if not divisors_of[n] then
    local prime = factor.largest_prime(n)
    local fewer, power = factor.divisors(n // prime), factor.power_in(n, prime)
    local divisors = table.move(fewer, 1, #fewer, 1, {})
    for _, divisor in ipairs(factor.divisors(n // power)) do
      divisors[#divisors + 1] = divisor * power
    end
    table.sort(divisors)
    divisors_of[n] = divisors
  end
  return divisors_of[n]
end

---@param divisor integer
---@return fun(n: integer): boolean
function factor.multiple_of(divisor)
  return function(n)
    return n % divisor == 0
  end
end

---@param a integer
---@param b integer
---@return boolean
function factor.coprime(a, b)
  while b ~= 0 do
    a, b = b, a % b
  end
  return a == 1
end

--- "1000 = 2^3 * 5^3", or "7 is prime".
---@param n integer
---@return string
function factor.spelled(n)
  if #factor.primes(n) < 2 then
    return n == 1 and "the length is 1" or n .. " is prime"
  end
  local terms, primes, exponent = {}, factor.primes(n), 0
  for i = #primes, 1, -1 do
    exponent = exponent + 1
    if primes[i - 1] ~= primes[i] then
      terms[#terms + 1] = primes[i] .. (exponent > 1 and "^" .. exponent or "")
      exponent = 0
    end
  end
  return n .. " = " .. table.concat(terms, " * ")
end

return factor
