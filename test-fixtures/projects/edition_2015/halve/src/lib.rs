pub const BY: u8 = 2;
