"""The checks of the exercise sets: ``problem_2`` in ``set_03`` judges problem "03.2".

Right values come from the package's solvers where they can, so that they are independent of the
worked solutions, which derive them by hand.
"""
