use creusot_std::prelude::*;

pub struct Slot {
    pub key: u32,
    pub uses: u32,
}

pub struct Cache {
    pub slots: Vec<Slot>,
    pub spare: Option<Box<Slot>>,
    pub misses: u32,
}

impl Cache {
    #[requires(at@ < self.slots@.len())]
    pub fn reset(&mut self, at: usize, key: u32) {
        let before = snapshot!(self);
        self.misses = 0;
        let slot = &mut self.slots[at];
        slot.key = key;
        slot.uses = 1;
        proof_assert!(self.spare == before.spare);
    }

    pub fn touch_spare(&mut self) {
        if let Some(slot) = &mut self.spare {
            slot.uses = 0;
        }
    }

    pub fn spare_key(&mut self) -> Option<&mut u32> {
        let slot = self.spare.as_mut()?;
        Some(&mut slot.key)
    }

    pub fn evict(&mut self) -> Option<Box<Slot>> {
        std::mem::take(&mut self.spare)
    }
}

#[requires(v@.len() > 1)]
pub fn write_twice(v: &mut [u8]) {
    v[0] = 1;
    v[1] = 2;
    v[0] = 3;
}

pub fn keep<'a>(n: &'a mut u8, all: &mut Vec<&'a mut u8>) {
    all.push(n);
}

pub fn through_two(outer: &mut &mut u8) {
    **outer = 3;
}

#[requires(v@.len() > 0)]
pub fn over_lines(v: &mut Vec<u8>) {
    let last = v
        .last_mut()
        .unwrap();
    *last = 1;
}
