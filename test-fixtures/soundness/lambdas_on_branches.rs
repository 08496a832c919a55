// A mapping that is made on one branch holds numbers which are in range only there. The other branch learns nothing.
use creusot_std::logic::Mapping;
use creusot_std::prelude::*;

fn read_after_the_join(x: u8) {
    let mut m: Snapshot<Mapping<bool, u8>> = snapshot!(|_: bool| 255u8);
    if x < 255 {
        let next = x + 1;
        m = snapshot!(|b: bool| if b { next } else { 0u8 });
    }
    proof_assert!(m.get(true)@ >= x@);
}

fn read_then_overflow(x: u8) -> u8 {
    let mut m: Snapshot<Mapping<bool, u8>> = snapshot!(|_: bool| 255u8);
    if x < 255 {
        let next = x + 1;
        m = snapshot!(|b: bool| if b { next } else { 0u8 });
    }
    proof_assert!(m.get(true)@ >= 0);
    x + 1 //~ overflow
}

#[logic(opaque)]
#[trusted]
#[ensures(result@ >= m.get(true)@ && result@ >= m.get(false)@)]
fn top(m: Mapping<bool, u8>) -> u8 {
    dead
}

fn contract_on_its_branch(x: u8) {
    if x < 255 {
        let next = x + 1;
        proof_assert!(top(|b: bool| if b { next } else { 0u8 })@ > x@);
    }
}

fn contract_then_overflow(x: u8) -> u8 {
    let mut most: Snapshot<u8> = snapshot!(0u8);
    if x < 255 {
        let next = x + 1;
        most = snapshot!(top(|b: bool| if b { next } else { 0u8 }));
    }
    proof_assert!(most@ >= 0);
    x + 1 //~ overflow
}
