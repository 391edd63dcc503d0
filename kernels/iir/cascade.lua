-- A cascade of second-order sections: a choice among its forms.
local search = require("planner.search")

---@param iir Description
---@return Problem
return function(iir)
  local choices = {}
  for _, module in ipairs(require("kernels.iir_rules")) do
    require(module).expand(iir, function(choice)
      choices[#choices + 1] = choice
    end)
  end
  return search.any_of(choices)
end
