//! The workloads at the sizes that GHC can finish, with its answers.

/// A module, a size, and what `Run` gives for it.
pub type Workload = (&'static str, u32, &'static str);

pub const AGAINST_GHC: [Workload; 7] = [
    ("Peano", 10, "False"),
    ("Sort", 200, "726943"),
    ("Queens", 8, "92"),
    ("Sieve", 900, "154"),
    ("Dedupe", 150, "151"),
    ("Lambda", 9, "515"),
    ("Words", 500, "419"),
];
