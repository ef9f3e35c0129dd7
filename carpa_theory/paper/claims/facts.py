"""The textbook theorems that some proofs lean on. Each begins with its name."""

JORDAN = (
    "Jordan's decomposition: two subspaces split $ℝ^n$ orthogonally into the planes of their principal "
    "angles and the four intersections of $X$ or $X^⊥$ with $Y$ or $Y^⊥$."
)
BLOCK_SPECTRUM = (
    "Spectrum of a direct sum: the eigenvalues of a block-diagonal matrix are those of its blocks."
)
DIAGONALS = "Diagonal matrices: their sums and products are formed entry by entry, whatever their size."
ORTHOGONALITY = "Projection theorem: for a closed subspace $X$, $z − P_X z$ lies in $X^⊥$."
BINOMIAL = "Binomial theorem: it holds for matrices that commute."
MONOTONE = "Monotone convergence: a series of terms that are at least 0 converges if its sums are bounded."
KRASNOSELSKII_MANN = (
    "Krasnoselskii–Mann theorem: the iterates of an averaged map that has a fixed point converge weakly "
    "to one, and in $ℝ^n$ they converge."
)
SUMMABLE_ERRORS = (
    "Krasnoselskii–Mann theorem with errors: in $ℝ^n$, the iterates of an averaged map that has a fixed "
    "point converge to one, also if each step has an error and their norms are summable."
)
