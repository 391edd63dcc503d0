/* From the command line to a plan: the planning options, wisdom, progress and library errors.
 *
 *     fftc_options options;
 *     fftc_plan *plan = NULL;
 *     if (!start_run_planning(request, &options) ||
 *         !planned(fftc_plan_transform(&plan, &spec, &options), &plan))
 *         return false;
 */
#ifndef CLI_COMMAND_PLANNING_H
#define CLI_COMMAND_PLANNING_H

#include "command/command.h"

extern const Option planning_options[];  /* for every verb that plans */
extern const Option execution_options[]; /* for those that run the plan in this process */

fftc_type requested_type(const Request *request);
const char *type_name(fftc_type type);

/* Fills `options` from the command line, over the given defaults, and loads the wisdom file. */
bool start_planning(const Request *request, fftc_effort effort, fftc_isa isa,
                    fftc_options *options);

/* The same with the defaults of `run`, for a plan that will be executed. */
bool start_run_planning(const Request *request, fftc_options *options);

bool times_plans(const fftc_options *options);

/* Follows every planning call. Reports its failure, or has the plan freed when the command ends
 * and saves what timing has learnt. */
bool planned(fftc_status status, fftc_plan *const *plan);

/* The same after a call that keeps its plans to itself. */
bool end_planning(fftc_status status, bool timed);

/* Plans the request's kernel to be shown or generated. Code that cannot run here is planned by
 * the cost model, and a note says so. */
bool plan_for_any_target(const Request *request, bool generates, fftc_plan **plan);

/* Passes on the outcome of any other library call. */
bool succeeded(fftc_status status);

#endif
