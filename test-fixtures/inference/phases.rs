// Invariants that are disjunctions, which come from Spacer.
// portent: proofs
pub fn saturates(n: u32) {
    let (mut i, mut count) = (0, 0u32);
    while i < n {
        if count < 300 {
            count += 1;
        }
        i += 1;
    }
    assert!(count == n.min(300));
}

pub fn saturates_too_late(n: u32) {
    let (mut i, mut count) = (0, 0u32);
    while i < n {
        if count < 90_001 {
            count += 1;
        }
        i += 1;
    }
    assert!(count <= 90_000); //~ assertion
}
