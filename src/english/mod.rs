//! Splitting, negating and questioning English propositions.
