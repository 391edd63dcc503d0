-- One FIR filter as a problem: a choice among its forms.
local host = require("host") ---@type Host
local search = require("planner.search")

local fir = {}

local TIME_FORMS = { "direct", "banded" }
local FFT_FORMS = { "overlap-save", "overlap-add", "partitioned" }

---@param names string[]
---@return string[]
local function allowed(names)
  local kept = {}
  for _, name in ipairs(names) do
    kept[#kept + 1] = (not host.algorithm or host.algorithm == name) and name or nil
  end
  return kept
end

--- Why the forced algorithm is none of a filter's, if it is not.
---@return string?
function fir.refusal()
  if #allowed(TIME_FORMS) + #allowed(FFT_FORMS) > 0 then
    return nil
  end
  return ("a filter has no algorithm '%s'; the choices are %s, %s"):format(
    host.algorithm:sub(1, 40), table.concat(TIME_FORMS, ", "), table.concat(FFT_FORMS, ", "))
end

---@param filter Fir
---@return Problem
function fir.problem(filter)
  local forms ---@type Problem[]?
  return search.single_rule("", 0, function(_, offer)
    if not forms then
      local rival = math.huge
      forms = {}
      for _, name in ipairs(allowed(TIME_FORMS)) do
        for _, each in ipairs(require("kernels.fir." .. name)(filter)) do
          forms[#forms + 1] = each
          rival = search.best(each) and math.min(rival, each.best.cost) or rival
        end
      end
      for _, each in ipairs(require("kernels.fir.overlap")(filter, allowed(FFT_FORMS), rival)) do
        forms[#forms + 1] = each
      end
    end
    for _, each in ipairs(forms) do
      offer(0, "", each, 1)
    end
  end)
end

return fir
