"""Phase equilibrium in any mixture that is one function, a_res(T, rho, x)."""
