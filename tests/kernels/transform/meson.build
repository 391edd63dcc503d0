sources = files('helpers.c', 'layouts.c', 'lengths.c', 'prebuilt.c', 'random_plans.c', 'real_to_real.c', 'real_trial.c')
has_sweeps = true
