//! What the reference machine and the fast path share: arithmetic with units, and the wording of faults.
