"""The two-level preconditioner of the conjugate gradients."""
